#' Limits on size
#'
#' Past a limit a call stops, and its error names the limit. Memory can run out sooner; see
#' [the package's page][clbic-package]. [select_k()] has no limit on the number of communities.
#'
#' | Where | What | At most |
#' |---|---|---|
#' | Any network | Nodes | 20 million |
#' | | Edges | 1 billion |
#' | | Missing pairs | 100 million |
#' | | Layers | 200 |
#' | Files | Size, once unpacked | 2 GB |
#' | | Depth of nested elements | 200 |
#' | Covariates | Covariates | 30 |
#' | | Categories with too many values for one table | 8 |
#' | | Combinations of values, with several numbers | 5,000 |
#' | | Nodes, with a matrix of pairs | 5,000 |
#' | [clbic()] and other spectral methods | Communities | 200 |
#' | | Nodes times communities | 400 million |
#' | Labels of your own, tables of all blocks | Communities | 2,000 |
#' | `vcov()`, and intervals of ratios | Communities | 100, or 70 with directions |
#' | `fitted()` for all pairs | Nodes | 5,000 |
#' | Mixed membership | Communities | 2,000 |
#' | | Nodes and communities, if variational | 3,000 and 30 |
#' | | Nodes and communities, in [compare_fits()] | 5,000 and 30 |
#' | [track_communities()] | Steps | 10,000 |
#' | | Nodes times steps | 200 million |
#' | Simulations | Communities | 2,000 |
#' | | Expected edges | 200 million |
#' | | Nodes, with a decaying correlation | 50,000 |
#' | | Nodes times communities, with mixed membership | 200 million |
#' | [The authors' interface][legacy] | Nodes of a dense result | 10,000 |
#' | | Nodes, without `normalized` or `magnitude` | 5,000 |
#' | Any call | Threads | 1,024 |
#'
#' @name clbic_limits
NULL

limits <- list(
  nodes = 2e7, spectral_k = 200L, label_k = 2000L, threads = 1024L,
  mmb_nodes = 3000L, mmb_k = 30L, mmb_spectral_k = 36L,
  file_bytes = 2e9, gaps = 1e8, layers = 200L, covariates = 30L, cells = 5000L,
  steps = 10000L, node_steps = 2e8
)
