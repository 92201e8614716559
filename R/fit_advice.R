# The call that a doubt recommends, as text that can be pasted.

# The arguments that clbic() and select_k() share, and that say how to read a network.
reading_arguments <- c(
  "weights", "directed", "bipartite", "signed", "missing", "layer", "adjust", "by", "components"
)

# The call of select_k() that reads `network` as it was read under these `arguments`. Data go by
# their argument's name, unless the user's own code for them is `written`, and is short.
select_call <- function(arguments, network = NULL, written = list()) {
  spell <- function(name) {
    text <- if (is_reference(written[[name]])) deparse1(written[[name]], backtick = TRUE)
    if (isTRUE(nchar(text, "bytes") <= 100L)) text else name
  }
  flags <- Filter(isTRUE, arguments[c("weights", "directed", "bipartite", "signed")])
  layer <- check_layer(arguments[["layer"]])
  given <- c(
    vapply(flags, function(flag) "TRUE", ""),
    missing = if (!is.null(attr(arguments$missing, "nonrespondents"))) {
      spell("missing")
    } else if (arguments$missing == "omit") {
      "\"omit\""
    },
    layer = if (!is.null(layer)) deparse1(as.vector(layer)),
    adjust = if (!is.null(arguments$adjust)) spell("adjust"),
    by = if (!is.null(arguments[["by"]])) deparse1(arguments[["by"]]),
    components = if (identical(arguments$components, "largest") && network$n < network$n_input) {
      "\"largest\""
    }
  )
  paste0("select_k(", toString(c(spell("x"), sprintf("%s = %s", names(given), given))), ")")
}

# Whether `code` only points to data. Other code could draw another network.
is_reference <- function(code) {
  if (!is.call(code)) {
    return(is.name(code) || is.atomic(code) && length(code) == 1L && !is.object(code))
  }
  pointing <- c("$", "[[", "[", ":", "::", "-", "c", "list", "data.frame", "nonrespondents")
  is.name(code[[1L]]) && as.character(code[[1L]]) %in% pointing &&
    all(vapply(as.list(code)[-1L], is_reference, NA))
}
