# A checkpoint is a folder: `design.rds` (format version, fingerprint, state and seed), and
# `<setting>-<replicate>.rds` with each finished replicate's rows.
checkpoint_format <- 2L

# The folder, or NULL, and the seed to use.
open_checkpoint <- function(folder, captured, seed) {
  new_seed <- function() seed %||% sample.int(.Machine$integer.max, 1L)
  if (is.null(folder)) {
    return(list(folder = NULL, seed = new_seed()))
  }
  dir.create(check_string(folder, "checkpoint"), showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder)) {
    abort("checkpoint", "Could not make the folder ", quoted(folder), ". Choose another path.")
  }
  folder <- normalizePath(folder)
  path <- file.path(folder, "design.rds")
  if (!file.exists(path)) {
    if (length(list.files(folder, "[.]rds$")) > 0L) {
      abort("checkpoint", quoted(folder), " holds other .rds files. Use an empty folder.")
    }
    write_design(captured, new_seed(), path)
  }
  stored <- check_stored_design(read_or_null(path), captured, seed, folder)
  if (stored$format_version == 1L) {
    inform(
      "checkpoint", "An earlier version of clbic began this checkpoint. It did not record values ",
      "held in environments, and its select_k(), VB and edge_cv() could choose differently."
    )
    write_design(captured, stored$seed, path)
  }
  list(folder = folder, seed = stored$seed)
}

write_design <- function(captured, seed, path) {
  design <- c(list(format_version = checkpoint_format, seed = seed), captured[design_hashes])
  write_atomically(design, path)
}

design_hashes <- c("fingerprint", "state")

check_stored_design <- function(stored, captured, seed, folder) {
  if (!is.list(stored) || !is.numeric(stored$format_version)) {
    abort("checkpoint", "design.rds in ", quoted(folder), " is damaged. Use another folder.")
  }
  if (stored$format_version > checkpoint_format) {
    abort("version", "This checkpoint was made by a later version of clbic. Update the package.")
  }
  known <- intersect(design_hashes, names(stored))
  if (!identical(stored[known], captured[known]) ||
      !identical(seed %||% stored$seed, stored$seed)) {
    abort(
      "checkpoint", quoted(folder), " belongs to a different design, with seed ", stored$seed,
      ". Restore that design and seed, or use another folder."
    )
  }
  stored
}

replicate_path <- function(task, folder) {
  file.path(folder, paste0(task$setting, "-", task$replicate, ".rds"))
}

# A file that a power cut left unreadable counts as not done. So does a failure, whose cause may
# have passed.
load_replicate <- function(task, folder) {
  rows <- if (!is.null(folder)) read_or_null(replicate_path(task, folder))
  if (is.data.frame(rows) && all(is.na(rows$error))) rows
}

save_replicate <- function(rows, task, folder) {
  if (!is.null(folder) && dir.exists(folder) && is.null(load_replicate(task, folder))) {
    write_atomically(rows, replicate_path(task, folder))
  }
  rows
}

read_or_null <- function(path) {
  if (file.exists(path)) tryCatch(suppressWarnings(readRDS(path)), error = function(error) NULL)
}

write_atomically <- function(value, path) {
  partial <- tempfile("partial-", dirname(path))
  on.exit(unlink(partial))
  problem <- tryCatch(
    {
      saveRDS(value, partial)
      file.rename(partial, path)
    },
    warning = identity, error = identity
  )
  if (inherits(problem, "condition")) {
    abort(
      "checkpoint", "Could not write ", quoted(path), " (", conditionMessage(problem),
      "). Check the folder's permissions and free space, then run the study again."
    )
  }
}
