# What a design's functions depend on: a `fingerprint` that changes when their code or any
# variable that they use does, a `state` that changes with the contents of the environments that
# they use, and the `globals` and `packages` that workers need to run them.
capture_design <- function(design) {
  found <- list2env(list(
    globals = list(), packages = character(), functions = list(), environments = list()
  ))
  fingerprint <- hash_value(describe_value(design, found, list()))
  state <- describe_state(found)
  list(
    fingerprint = fingerprint, state = if (length(state) > 0L) hash_value(state),
    globals = found$globals, packages = found$packages
  )
}

hash_value <- function(value) {
  file <- tempfile()
  on.exit(unlink(file))
  # The header names the R version, which is no part of the design.
  writeBin(serialize(value, NULL, version = 2L)[-(1:14)], file)
  unname(tools::md5sum(file))
}
