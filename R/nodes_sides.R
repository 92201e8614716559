# The two sides of a two-mode network. Its index also has `sides`: for each input node, "rows" or
# "columns", as 1 or 2. Every partition numbers the rows' communities first.

side_names <- c("rows", "columns")

# As one_mode_nodes(). A matrix has its rows first; a graph says of each vertex if it
# `is_column`, and keeps their order.
two_mode_nodes <- function(adjacency, is_column) {
  counts <- dim(adjacency)
  sides <- if (is.null(is_column)) rep(1:2, counts) else 1L + is_column
  position <- order(sides)
  given <- lapply(adjacency@Dimnames, valid_text)
  names <- c(given[[1L]] %||% seq_len(counts[1L]), given[[2L]] %||% seq_len(counts[2L]))
  list(
    names = if (length(unlist(given)) > 0L) names[order(position)],
    order = c(
      working_order(given[[1L]], counts[1L]), counts[1L] + working_order(given[[2L]], counts[2L])
    ),
    position = position, sides = sides
  )
}

# The index of one side, with its nodes' positions among all those analysed as `nodes`. A one-mode
# network is both its sides.
side_index <- function(network, side) {
  force(side)
  if (is.null(network$sides)) {
    return(chosen_side(network, NULL))
  }
  member <- network$sides == side
  nodes <- which(to_analysed_order(member, network))
  index <- node_index(network$names[member], cumsum(member), input_positions(network)[nodes])
  c(replace(index, "n_input", sum(member)), list(nodes = nodes))
}

# The index of the `side` that a user names, or of all nodes.
chosen_side <- function(network, side) {
  if (is.null(side)) {
    return(c(network[c("n", "kept", "n_input", "names")], list(nodes = seq_len(network$n))))
  }
  side_index(network, check_side(side, is_two_mode(network)))
}

check_side <- function(side, two_mode) {
  if (!two_mode) {
    abort("input", "`side` is for two-mode networks. Leave it out, or set `bipartite = TRUE`.")
  }
  match(check_choice(side, side_names), side_names)
}

# One side's labels, numbered from 1.
side_labels <- function(labels) labels - min(labels) + 1L

# The numbers of communities: one, or with two modes that of each side.
partition_k <- function(partition, network) UseMethod("partition_k", network)

#' @export
partition_k.clbic_network <- function(partition, network) max(partition)

#' @export
partition_k.clbic_two_mode <- function(partition, network) {
  rows <- max(partition[seq_len(network$rows)])
  c(rows = rows, columns = max(partition) - rows)
}

# A partition's labels on each side, numbered from 1.
by_side <- function(partition, network) {
  lapply(side_nodes(network), function(nodes) side_labels(partition[nodes]))
}

# A user's `list(rows = , columns = )` as one vector, in the order of the nodes analysed.
# `read(values, index, name)` matches one side.
per_side <- function(values, network, name, read) {
  if (!setequal(names(values) %||% side_names, side_names) || length(values) != 2L) {
    abort("input", name, " must be a list of `rows` and `columns`, or have an entry per node.")
  }
  values <- if (is.null(names(values))) values else values[side_names]
  unlist(lapply(1:2, function(side) {
    read(values[[side]], side_index(network, side), paste(name, "for the", side_names[side]))
  }), use.names = FALSE)
}

is_two_mode <- function(network) !is.null(network[["rows"]])

# For the one side or the two: the number of nodes analysed, and which those are. Then the side of
# each node.
side_sizes <- function(network) diff(c(0L, network[["rows"]], network$n))
side_nodes <- function(network) {
  Map(seq.int, c(1L, network[["rows"]] + 1L), length.out = side_sizes(network))
}
node_sides <- function(network) rep.int(seq_along(side_sizes(network)), side_sizes(network))

# What turns the number of a column of `theta` into that of its community.
column_offset <- function(network, theta) (length(side_sizes(network)) - 1L) * nrow(theta)

# One label on both sides of a two-mode network names two communities.
number_by_side <- function(labels, network, name = "`labels`") {
  sides <- lapply(side_nodes(network), function(nodes) number_labels(labels[nodes], name))
  Reduce(function(rows, columns) c(rows, max(rows) + columns), sides)
}

number_labels <- function(labels, name = "`labels`", most = limits$label_k) {
  distinct <- unique(labels)
  if (length(distinct) > most) {
    abort(
      "size", name, " names ", commas(length(distinct)), " communities, and the limit is ",
      commas(most), ". Merge the smallest."
    )
  }
  match(labels, distinct)
}

# Labels from 1 with none unused, in the same order.
compact_labels <- function(labels) match(labels, sort(unique(labels)))

# `convert(index, values)` for each of the two `ends`, with the index of its side.
on_sides <- function(network, ends, convert) {
  lapply(c(from = 1L, to = 2L), function(side) convert(side_index(network, side), ends[[side]]))
}
