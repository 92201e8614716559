# As block_ties(), with covariates.
adjusted_ties <- function(estimates, network, shrunk) {
  model <- tie_model(estimates, network)
  if (shrunk && !is.null(estimates$omega)) {
    plain <- tie_model(estimates, unadjusted(network))
    model$omega <- shrunk_omega(plain) * ifelse(plain$omega > 0, model$omega / plain$omega, 1)
  }
  strata <- pair_strata(model, network$covariates)
  multipliers <- function(from, to) pair_multipliers(network$covariates, model$effects, from, to)
  draw <- function(times) {
    drawn <- lapply(strata, function(stratum) {
      cells <- c(stratum[c("a", "b", "partition")], model[c("omega", "directed")])
      pairs <- draw_pairs(c(cells, list(theta = model$theta[stratum$block])), times * stratum$bound)
      means <- times * tie_means(model, pairs$from, pairs$to, network)
      kept <- stats::runif(length(means)) * pmin(1, stratum$bound * means) <
        means * multipliers(pairs$from, pairs$to)
      for (values in stratum$earlier) {
        kept <- kept & values[pairs$from] != values[pairs$to]
      }
      lapply(pairs, `[`, kept)
    })
    do.call(Map, c(list(c), drawn))
  }
  model <- without_loss(model, draw(2), multipliers, network, !is.null(estimates$omega))
  list(draw = draw, chance = function(from, to) {
    pmin(1, tie_means(model, from, to, network) * multipliers(from, to))
  })
}

# Pairs are proposed as if each had the largest multiplier, and then thinned. A strong category
# would waste nearly all proposals, so the pairs that share it are a stratum of their own. From the
# rarest category on, a stratum has the pairs that share it and no `earlier` one, with a `bound` on
# their multipliers; the last has all other pairs. Its `partition` crosses the communities with the
# category, and its blocks from `a` to `b` each lie in a `block` of the model.
pair_strata <- function(model, covariates) {
  most <- largest_multipliers(covariates, model$effects)
  raising <- which(vapply(covariates, is.integer, NA) & most > 1)
  raising <- raising[order(vapply(covariates[raising], function(x) sum(tabulate(x)^2), 1))]
  shared <- c(covariates[raising], list(rep(1L, length(model$partition))))
  k <- max(model$partition)
  lapply(seq_along(shared), function(at) {
    keys <- shared[[at]] * (k + 1) + model$partition
    firsts <- which(!duplicated(keys))
    community <- model$partition[firsts]
    blocks <- split(seq_along(model$a), factor(model$a, seq_len(k)))[community]
    a <- rep(seq_along(firsts), lengths(blocks))
    block <- unlist(blocks, use.names = FALSE)
    b <- match((keys[firsts] - community)[a] + model$b[block], keys[firsts])
    earlier <- seq_len(at - 1L)
    c(lapply(list(a = a, b = b, block = block), `[`, !is.na(b)), list(
      partition = match(keys, keys[firsts]), earlier = shared[earlier],
      bound = prod(replace(most, raising[earlier], 1))
    ))
  })
}

# A pair whose mean passes 1 has only one edge. This raises theta, and omega if it is `free`, until
# blocks and nodes expect what they did. `pairs` were drawn at twice their means, and stand for all.
without_loss <- function(model, pairs, multipliers, network, free) {
  blocks <- tie_blocks(model, pairs$from, pairs$to, network)
  factors <- multipliers(pairs$from, pairs$to)
  means <- function() tie_means(model, pairs$from, pairs$to, network, blocks) * factors
  wanted <- means()
  counts <- 1 / pmin(1, 2 * wanted)
  # The factors that would give each of these groups what it should expect. One that cannot must not
  # drive its parameter out of range.
  step <- function(groups, count) {
    total <- function(x) group_sums(rep_len(counts * x, length(groups)), groups, count)
    ratio <- total(wanted) / total(pmin(1, means()))
    pmin(1.25, replace(ratio, is.nan(ratio), 1))
  }
  for (round in 1:40) {
    before <- pmin(1, means())
    if (free && model$directed) {
      model$omega[, 1L] <- model$omega[, 1L] * step(pairs$from, network$n)
      model$omega[, 2L] <- model$omega[, 2L] * step(pairs$to, network$n)
    } else if (free) {
      model$omega <- model$omega * sqrt(step(c(pairs$from, pairs$to), network$n))
    }
    model$theta <- model$theta * step(blocks, length(model$theta))
    if (sum(counts * abs(pmin(1, means()) - before)) <= 5e-4 * sum(counts * wanted)) break
  }
  model
}
