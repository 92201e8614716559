#' Tables about the nodes
#'
#' A *node table* is a data frame with a row for each node, such as the `data` of
#' [`augment()`][tidy.clbic] and [profile_communities()], or `adjust`. Its rows are matched to the
#' nodes by the first of these that it has:
#'
#' 1. The column that `by` names. If the nodes have no names, it holds their positions.
#' 2. A column, or the row names, that holds most of the nodes' names. Numbers count only under a
#'    name such as `id`, `node_id` or `studentID`, since other numbers match by accident.
#' 3. Its order, which must be that of `labels(fit)`. The nodes of an edge list or a file are
#'    sorted. A message says so if that could be wrong, and names any column that could hold ids.
#'
#' In a two-mode table, such as sites by species, the rows' ids are the column that `by` names. Or
#' they are a first column of text, or a column of distinct whole numbers that is named like `plot`
#' or `site_id` or that only counts the rows.
#'
#' @name node_tables
#' @family input
#' @examples
#' set.seed(1)
#' fit <- select_k(karate)
#' members <- data.frame(member = 34:1, club = rev(karate_clubs), row.names = NULL)
#' head(augment(fit, members, by = "member"))
NULL

id_words <- "node|vertex|actor|person|user|member|plot|site|sample|station|quadrat|releve|cell"

# Whether a column's name says that it holds ids.
is_id_title <- function(names) {
  names <- valid_text(names)
  grepl("(^|[^A-Za-z])(?i:id)$|[a-z]I[Dd]$|^(?i:id)[^A-Za-z]", names, perl = TRUE) | grepl(
    paste0("^((node|vertex)?(names?|label)|node|vertex|(", id_words, ")(id|no|nr|number|key))$"),
    gsub("[^a-z]", "", tolower(names))
  )
}

# For each row of `data`, its node's position in the input, or NA. The attribute `key` names the
# column that told. `what` is the table's name in messages.
table_nodes <- function(data, index, by = NULL, what = "`data`") {
  if (!is.data.frame(data)) {
    abort("input", what, " must be a data frame with a row per node.")
  }
  nodes <- id_text(node_keys(index))
  found <- if (is.null(by)) find_keys(data, index) else data[check_choice(by, names(data))]
  if (length(found) == 0L) {
    return(rows_by_position(data, index, what))
  }
  if (anyDuplicated(nodes)) {
    abort("input", "Several nodes share a name, so `by` cannot tell them apart. Leave it out.")
  }
  position <- match_ids(id_text(found[[1L]]), nodes)
  if (all(is.na(position))) {
    abort("input", "Column ", quoted(by), " names none of the nodes ", quoted(nodes, 3L), ".")
  }
  if (anyNA(position)) {
    inform(
      "unmatched", "The network has no node for ", counted(sum(is.na(position)), "row"),
      " of ", what, ": ", quoted(found[[1L]][is.na(position)]), "."
    )
  }
  structure(position, key = names(found))
}

check_one_row_each <- function(position, nodes) {
  twice <- position[duplicated(position, incomparables = NA)]
  if (length(twice) > 0L) {
    abort(
      "input", "`data` has several rows for ", quoted(nodes[twice]), ". Keep one for each node."
    )
  }
}

# The plain columns that are `wanted`, and any row names that R did not make up, as ids.
id_columns <- function(data, wanted) {
  plain <- vapply(data, function(column) is.atomic(column) && is.null(dim(column)), NA)
  columns <- as.list(data)[plain & wanted]
  columns$`row names` <- if (is.character(attr(data, "row.names"))) rownames(data)
  lapply(columns, id_text)
}

is_text <- function(column) is.character(column) || is.factor(column)

are_whole <- function(values) {
  is.numeric(values) && !anyNA(values) && all(abs(values) < 2^53 & values == round(values))
}

# The columns that hold the nodes' names. If there are several, they are alike.
find_keys <- function(data, index) {
  if (is.null(index$names) || anyDuplicated(index$names)) {
    return(NULL)
  }
  columns <- id_columns(data, is_id_title(names(data)) | vapply(data, is_text, NA))
  matched <- vapply(columns, function(keys) length(intersect(keys, index$names)), 1L)
  best <- columns[matched == max(0L, matched) & 2L * matched > min(nrow(data), index$n_input)]
  if (length(unique(best)) > 1L && any(is_id_title(names(best)))) {
    best <- best[is_id_title(names(best))]
  }
  if (length(unique(best)) > 1L) {
    abort("input", quoted(names(best)), " could each name the nodes. Choose one with `by`.")
  }
  best
}

rows_by_position <- function(data, index, what) {
  if (nrow(data) != index$n_input) {
    abort(
      "input", what, " has ", counted(nrow(data), "row"), " for ", commas(index$n_input),
      " nodes, and no column that is known to hold their ids. Add one, or name it in `by`."
    )
  }
  nodes <- id_text(node_keys(index))
  columns <- id_columns(data, vapply(data, function(x) is_text(x) || are_whole(bare_ids(x)), NA))
  # Sorting or sampling the rows leaves their old numbers behind.
  columns$`row names` <- if (.row_names_info(data) > 0L) rownames(data)
  could_be <- vapply(columns, function(ids) !anyDuplicated(ids) && mean(ids %in% nodes) > 0.5, NA) |
    is_id_title(names(columns)) & !is.null(index$names)
  agree <- vapply(columns, identical, NA, nodes)
  if (any(could_be & !agree)) {
    inform(
      "position", what, " is matched to the nodes by position, not by its ",
      quoted(names(columns)[could_be & !agree], 3L), ". If its order differs, name a column of ",
      "node ids in `by`."
    )
  } else if (!any(agree)) {
    note_match_by_position(index$names, what)
  }
  structure(seq_len(nrow(data)), like_ids = names(columns)[agree])
}

# The columns of a node table other than its ids. Its `position` is from table_nodes().
node_attributes <- function(data, position) {
  ids <- is_id_title(names(data)) & vapply(data, function(x) !anyDuplicated(x), NA)
  columns <- as.list(data)[!ids & !names(data) %in% attr(position, "key")]
  doubtful <- intersect(names(columns), attr(position, "like_ids"))
  if (length(doubtful) > 0L) {
    inform("ids", "Took ", quoted(doubtful), " for an attribute. If it holds ids, name it in `by`.")
  }
  stats::setNames(columns, valid_text(names(columns)))
}
