# Which format a file is in, from its first bytes and its extension.

# In the order in which they are tried.
format_patterns <- c(
  mtx = "(?i)\\A\\s*%+ ?MatrixMarket",
  konect = "\\A\\s*%\\s*(sym|asym|bip)([ \\t]+[a-z]+)?[ \\t]*(\\n|\\z)",
  graphml = "(?s)\\A\\s*(<.*)?<(\\w+:)?graphml[\\s>]",
  gexf = "(?s)\\A\\s*(<.*)?<(\\w+:)?gexf[\\s>]",
  dl = "(?i)\\A\\s*DL\\b[\\s\\S]*?\\bN[RC]?\\s*(=\\s*\\d|\\s\\d[\\s\\S]*\\bDATA\\b)",
  pajek = "(?im)^[ \\t]*\\*(vertices[ \\t]+\\d|network\\b)",
  infomap = paste0(
    "(?im)^\\*(vertices|nodes|links|edges|arcs|bipartite|multilayer|multiplex|intra|states)",
    "[ \\d]*$"
  ),
  mpx = "(?m)^#((?i:type\\s+multi(plex|layer))|[A-Z]+ ATTRIBUTES|LAYERS|ACTORS) *(--.*)?$",
  mpx = "(?ms)^#(VERSION|VERTICES|NODES) *$.*^#EDGES\\s+^[^,\\n]+,[^,\\n]+,",
  gml = "(?im)^(\\s*\\w+ (\"[^\"\\n]*\"|[\\d.]+))*\\s*graph\\s*\\[",
  networkx = "\\A(\\s*#.*\\n)*\\s*[^{\\s][^{\\n]*[ ,;|\\t]\\{(['\"].*)?\\}[ \\t]*(\\n|\\z)",
  networkx = "\\A(\\s*#.*\\n)*\\s*([([][^][()\\n]*,[^][()\\n]*[])][ ,]*){2}",
  sif = "\\A(\\s*\\S+[ \\t]+(pp|pd|pr|rc|cr|gl|pm|mp)[ \\t]+\\S.*(\\n|\\z)){2}"
)

extension_formats <- c(
  sif = "sif", adjlist = "adjlist", gml = "gml", graphml = "graphml", gexf = "gexf", paj = "pajek",
  mpx = "mpx"
)

# Text formats that are not read, by name.
foreign_patterns <- c(
  `a Git LFS pointer, not the data` = "\\Aversion https://git-lfs",
  HTML = "(?i)\\A\\s*(<\\?xml[^>]*>\\s*)?<(!doctype html|html)",
  XGMML = "(?i)\\A\\s*<[\\s\\S]*xgmml",
  DyNetML = "\\A\\s*<[\\s\\S]*<Dynamic(Meta)?Network",
  `XML of another kind` = "\\A\\s*<(\\?xml|!--|!DOCTYPE|[A-Za-z]\\w*(>\\s*<|\\s+[\\w:]+=))",
  JSON = "\\A\\s*[{[]\\s*[{[\"]",
  `Graphviz DOT` = "(?im)^\\s*(strict\\s+)?(di)?graph(\\s+(\"[^\"]*\"|\\w+))?\\s*\\{",
  DIMACS = "\\A(c( .*)?\\n|\\s)*p[ \\t]+[a-z]+[ \\t]+\\d+[ \\t]+\\d+[ \\t]*\\n",
  `GUESS GDF` = "(?i)\\A\\s*(node|edge)def>",
  `NetDraw VNA` = "(?im)^\\*(node|tie) (data|properties)",
  `Tulip TLP` = "\\A\\s*\\(tlp\\s",
  LEDA = "\\A(\\s*#.*\\n)*\\s*LEDA\\.GRAPH",
  graph6 = "\\A>>(di)?(graph|sparse)6<<",
  LGL = "\\A# \\S+\\n(\\S+( \\S+)?\\n)*# \\S+\\n(# \\S+\\n|\\S+( \\S+)?\\n)*?(?!\\S+ \\S+ )",
  `Trivial Graph Format` = "\\A(\\d+( [^\\d\\s].*)?\\n)+#\\n\\d+ \\d+"
)

foreign_extensions <- c(
  lgl = "LGL", tgf = "Trivial Graph Format", g6 = "graph6", s6 = "graph6", metis = "METIS",
  rb = "Rutherford-Boeing", hb = "Harwell-Boeing", clu = "a Pajek partition",
  vec = "a Pajek vector", `##h` = "a binary UCINET file", `##d` = "a binary UCINET file",
  dta = "a Stata file"
)

# Binary formats that are not read, by their first bytes in hexadecimal.
binary_signatures <- c(
  `a 7z archive` = "377abcaf", `a RAR archive` = "52617221", `Zstandard data` = "28b52ffd",
  `a Parquet file` = "50415231", `an Arrow or Feather file` = "4152524f5731",
  `an HDF5 file` = "89484446", `a MATLAB file` = "4d41544c414220(35|37)2e",
  `a NumPy file` = "934e554d",
  `an R data file, for readRDS() or load()` = "(580a0000|5244583[23]0a)", `a PDF` = "255044462d",
  `an SQLite database` = "53514c69746520666f", `an SPSS file` = "24464c3[23]",
  `a Stata file` = "3c73746174615f", `a Python pickle` = "800[2-5]",
  `an image` = "(89504e47|ffd8ff)",
  `a graph-tool file` = "e29bbe20677401"
)

refuse_format <- function(name) {
  abort(
    "file", "It is ", name, ", which is not read. Convert it to an edge list, GraphML or another ",
    "format of ?read_network; if it is one already, set `format`."
  )
}

check_not_binary <- function(bytes) {
  start <- paste(utils::head(bytes, 12L), collapse = "")
  found <- Filter(function(signature) grepl(paste0("^", signature), start), binary_signatures)
  if (length(found) > 0L) {
    refuse_format(names(found)[1L])
  }
  if (length(bytes) > 262L && identical(bytes[258:262], charToRaw("ustar"))) {
    abort("file", "It is a tar archive. Unpack it with untar(), and read the network's file.")
  }
}

# Less any suffix of compression.
file_extension <- function(name) {
  name <- sub("[.](gz|bz2|xz)$", "", tolower(basename(name)))
  if (grepl(".", name, fixed = TRUE)) sub(".*[.]", "", name) else ""
}

# The name of a format, or "auto" for a table of unknown kind.
guess_file_format <- function(text, extension, options) {
  start <- text_start(text)
  matching <- function(patterns) {
    # A pattern that gives up on a freak file has not matched.
    found <- suppressWarnings(vapply(patterns, grepl, NA, start, perl = TRUE, useBytes = TRUE))
    names(patterns)[found]
  }
  foreign <- matching(foreign_patterns)
  if ("LGL" %in% foreign && !is_lgl(start)) {
    foreign <- setdiff(foreign, "LGL")
  }
  own <- matching(format_patterns)
  if (length(own) > 0L && !any(c("HTML", "JSON") %in% foreign)) {
    return(own[1L])
  }
  foreign <- c(foreign, foreign_extensions[names(foreign_extensions) == extension])
  if (length(foreign) > 0L || is_metis(text)) {
    refuse_format(c(foreign, "METIS")[[1L]])
  }
  named <- extension_formats[names(extension_formats) == extension]
  c(named, if (is_link_list(text, start, options)) "infomap", "auto")[[1L]]
}

# Pairs of whole numbers, some with a weight. An odd first row may hold counts, a short last one be
# cut off, and a few odd ones be damaged. A table's arguments, or a blank after a tab, mark a table.
is_link_list <- function(text, start, options) {
  tabular <- length(unlist(options[c("columns", "header", "sep", "dec", "skip")])) > 0L ||
    options$missing == "omit" || grepl("\t\n", start, fixed = TRUE, useBytes = TRUE)
  rows <- text_rows(text, comment = "#", most = sampled$rows, most_fields = sampled$fields)
  if (tabular || !setequal(rows$widths, 2:3)) {
    return(FALSE)
  }
  cells <- vapply(rows$fields, function(row) c(row, "1")[1:3], character(3L))
  inner <- c(rows$widths[-c(1L, ncol(cells))], setdiff(rows$widths[ncol(cells)], 2L))
  declared <- grepl("(?im)^#.*source.*target.*weight", start, perl = TRUE, useBytes = TRUE)
  mixed <- all(tabulate(inner, 3L)[2:3] >= ncol(cells) / 10)
  # Lists of neighbours start with distinct nodes, and hold no fractions.
  unlike_lists <- anyDuplicated(cells[1L, ]) > 0L | any(grepl("\\D", cells))
  all(grepl("^[0-9]+$", cells[1:2, ]), is_number(cells[3L, ]), declared | mixed & unlike_lists)
}

# In LGL every `#` line names a node, and some of those are listed as neighbours.
is_lgl <- function(start) {
  lines <- strsplit(start, "\n", fixed = TRUE, useBytes = TRUE)[[1L]]
  marked <- startsWith(lines, "#")
  ids <- sub("^# | .*", "", lines, useBytes = TRUE)
  all(grepl("^# \\S+$", lines[marked], useBytes = TRUE)) &&
    (any(ids[marked] %in% ids[!marked]) || mean(marked) > 0.05 && sum(diff(marked) == 1L) > 2L)
}

# The numbers of nodes and edges, then for each node a line of its neighbours: 2 m of them.
is_metis <- function(text) {
  rows <- flat_rows(text, comment = "%", most = 200)
  first <- parse_numbers(rows$fields[seq_len(c(rows$widths, 0L)[1L])])
  if (!length(first) %in% 2:4 || anyNA(first) || length(unique(rows$widths)) < 2L) {
    return(FALSE)
  }
  widths <- flat_rows(text, comment = "%", keep = FALSE)$widths[-1L]
  weighted <- length(first) > 2L && first[3L] %in% c(1, 10, 11)
  length(widths) <= first[1L] && (
    sum(widths) == 2 * first[2L] || weighted && length(widths) == first[1L]
  )
}
