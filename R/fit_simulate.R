#' @rdname coef.clbic
#' @importFrom stats simulate
#' @export
simulate.clbic_fit <- function(object, nsim = 1, seed = NULL, k = object$k, ...) {
  check_dots_empty(...)
  fit <- open_fit(object)
  nsim <- check_count(nsim)
  draw <- function() {
    draw_one <- matrix_drawer(fit, k)
    explaining_memory(with_progress("Networks", nsim, draw_one))
  }
  if (is.null(seed)) {
    # The generator has no state until it has been used.
    if (!exists(".Random.seed", globalenv())) stats::runif(1L)
    state <- get(".Random.seed", globalenv())
    return(structure(draw(), seed = state))
  }
  keeping_seed({
    set.seed(check_count(seed, lower = -.Machine$integer.max))
    structure(draw(), seed = structure(seed, kind = as.list(RNGkind())))
  })
}

# A function that draws one network, in the form in which a user would give it.
matrix_drawer <- function(fit, k) {
  drawers <- lapply(layer_fits(fit, k), function(layer) {
    draw <- network_drawer(layer$model, fit_estimates(layer, layer$k), layer$network)
    function() input_matrix_of(draw(), layer$network)
  })
  join <- function(...) signed_matrix(..., symmetric = !has_ordered_blocks(fit$network))
  function() {
    drawn <- lapply(drawers, function(draw) draw())
    per_layer(fit$network, drawn, function(layers) as_given_layers(layers, fit$network, join))
  }
}

# A pair that has ties of both signs keeps one of them by chance.
signed_matrix <- function(positive, negative, symmetric) {
  both <- Matrix::drop0(positive * negative)
  both <- with_entries(both, both@x != 0)
  friends <- if (symmetric) general_sparse(Matrix::triu(both)) else both
  friends <- with_entries(friends, stats::runif(length(friends@x)) < 0.5)
  friends <- if (symmetric) friends + transposed(friends) else friends
  kept <- positive - positive * (both - friends) - negative + negative * friends
  general_sparse(Matrix::drop0(kept))
}
