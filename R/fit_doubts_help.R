#' When clbic() doubts its own choice
#'
#' The paper's method does well on networks like those of its simulations, and often fails
#' elsewhere. So under the SBM and the DCBM, [clbic()] checks its choice among the candidates. The
#' checks never change the choice. If one fails, a warning gives the reason and a call to use
#' instead, and `print()` repeats it in place of the range for `k`.
#'
#' @section The second search:
#' The main check is a second opinion: a short search of the same network by the method of
#' [select_k()]. It draws none of R's random numbers. If it finds as many communities as the choice
#' has, and related ones, there is no warning. Otherwise the first reason in this list that holds
#' is given. Each entry has the warning's class, less `clbic_warning_`, the reason, and its usual
#' cause.
#'
#' 1. `overfit`: half of the communities or more are *tiny*, with under 4 nodes, and those of the
#'    second search are not. Spectral clustering cuts off the paths that dangle from a sparse
#'    network. A wider `k` cuts off more.
#' 2. `overfit`: the choice is fitted noise, as below, and the second search finds fewer. The
#'    network is sparse, or has no communities.
#' 3. `range`: the choice is the last candidate on the way to what the second search finds. `k` is
#'    too narrow.
#' 4. `overfit`: the choice is over 1.5 times what the second search finds. The SBM divides nodes by
#'    their degrees.
#' 5. `underfit`: the second search finds 1.5 times as many, or more. Under the DCBM the penalty
#'    grows with the degrees, so dense networks, small blocks beside large ones and tables of counts
#'    get too few.
#' 6. `clustering`: the two sets of labels have an [adjusted Rand index][rand_index] below 0.25. The
#'    clustering follows degrees or dangling paths, and not communities.
#' 7. `range`: the choice is at either end of the candidates. The criterion may not have reached its
#'    best.
#'
#' With two modes, a reason need hold for one side only.
#'
#' @section Fitted noise:
#' Splitting even a random graph raises the likelihood, because the labels are chosen to suit its
#' edges. CL-BIC and BIC do not charge for that. Such a gain is about half the cost of the labels,
#' so a choice is *fitted noise* if it gains less than 0.9 of that cost over some simpler candidate.
#'
#' @section The advice:
#' The warning names a call of [select_k()] with the options that you gave. It has your own names
#' for the data where you passed them by name. Otherwise, and always in `print()`, `x`, `adjust` and
#' `missing` stand for what you gave to those arguments. That call searches for longer than the
#' check does, so its answer can differ a little.
#'
#' To silence one kind, use `suppressWarnings(clbic(x), classes = "clbic_warning_underfit")`.
#'
#' @section What the checks cannot see:
#' A warning says that two methods disagree, and silence does not prove a choice right. Both miss
#' communities that are too faint. A real network can also have good answers at several scales, and
#' the two methods may then pick different ones; see the levels of [select_k()].
#'
#' `select_k()` does not count groups that differ only in their degrees, such as a core and its
#' periphery. The SBM does, so its choice is not called too many where the degrees alone fall into
#' such clear groups. But spectral clustering often misplaces those groups, and then the advice does
#' not find them either. Use `clbic(x, criterion = "vb")` to look for a core.
#'
#' `docs/failures.md` in the source says how often the choice is wrong, and how often a warning
#' comes. A fit that an earlier version saved has no second opinion, and gets the other checks.
#'
#' @name clbic_doubts
#' @family selectors
#' @examples
#' set.seed(1)
#' dense <- simulate_sbm(rep(30, 6), c(0.9, 0.3))
#' suppressWarnings(clbic(dense, model = "dcbm"))
#' select_k(dense)$k
NULL
