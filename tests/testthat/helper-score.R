# The score of select_k() as ?select_k and docs/search.md state it, on dense matrices.

# The counts y, exposures x and their squares for each ordered pair, as the score reads them.
scored_pairs <- function(fit) {
  network <- fit$network
  found <- run_rust(rs_scored_network, network, seed = fit$seed)
  y <- matrix(0, network$n, network$n)
  y[cbind(found$from, found$to)] <- found$count
  c(found[c("degrees", "share", "trials")], list(y = y))
}

# S without the price of dependence, and what that price multiplies. `seen` marks observed pairs.
slow_terms <- function(z, pairs, seen, side) {
  z <- match(z, unique(z))
  k <- max(z)
  w <- pairs$share
  out <- pairs$degrees[, 1]
  into <- pairs$degrees[, 2]
  x <- outer(out, into) * (1 - diag(length(z)))
  total <- function(values) t(rowsum(t(rowsum(values, z)), z))
  e <- total(w * pairs$y)
  exposure <- total(x * seen)
  capped <- function(d) pmin(d, max(sqrt(w * pairs$trials * sum(d)), 2 * mean(d[d > 0])))
  x2 <- outer(capped(out), capped(into))^2 * (1 - diag(length(z))) / (w * pairs$trials)
  all <- c(sum(e), sum(exposure), sum(x2) * sum(exposure) / sum(x))
  squares <- replace(total(x2) * exposure / total(x), exposure == 0, 0)
  loglik <- function(e, exposure, squares) {
    empty <- pmax(exposure^2 / squares - e, 0)
    saturation <- ifelse(empty > 0, empty * log(empty / (empty + e)), 0)
    ifelse(e < 1e-9, 0, e * log(e / exposure) + saturation)
  }
  dense <- e > 0 & e / exposure > all[1] / all[2]
  background <- (sum(e[!dense]) + 0.5) / max(sum(exposure[!dense]), 1e-9 * all[2])
  gain <- ifelse(e > 0, e * log(e / (background * exposure)) - e + background * exposure, -Inf)
  above <- ifelse(e > background * exposure, gain, -Inf)
  best <- is.finite(above) & col(e) == max.col(above, "last")
  fee <- 8 * w * (log(k) + log1p(e / w) / 2)
  paid <- !best & gain > fee
  named <- !best & above > w * log(k)
  v <- rowsum(pairs$degrees, z)
  one_rate <- log1p(sum(out)) / 2
  under <- function(own, tied) {
    sums <- function(blocks) c(sum(e[blocks]), sum(exposure[blocks]), sum(squares[blocks]))
    shared <- rbind(sums(tied), all - sums(own | tied))
    shared[1, 3] <- shared[1, 2]^2 / sum((exposure^2 / squares)[tied], na.rm = TRUE)
    sum(loglik(e[own], exposure[own], squares[own])) - any(tied) * one_rate +
      sum(loglik(shared[, 1], shared[, 2], shared[, 3]))
  }
  none <- best & FALSE
  own_rates <- max(
    under(best, none), under(best | paid, none) - sum(fee[paid]),
    under(best, named) - sum(named) * w * log(k)
  )
  ell <- max(own_rates - sum(log1p(v)) / 4 + one_rate, under(none, diag(k) == 1))

  labels <- sum(vapply(split(z, side), function(z) {
    sizes <- table(z)
    lchoose(length(z) - 1, length(sizes) - 1) + lfactorial(length(z)) - sum(lfactorial(sizes)) -
      lfactorial(length(sizes))
  }, 1))
  balance <- out / (out + into)
  filled <- sum(out) * sum(x2) / sum(x)^2
  noise <- max(1 - filled, 0.1) / 4 * w * sum(1 / (out + into))
  roles <- -length(z) / 2 * log(max(1, sum((balance - ave(balance, z))^2) / noise))
  p <- v[v > 0] / sum(out)
  entropies <- sum(out) * c(-sum(p * log(p)), sum(p * log1p(0.2 / p))) / 2
  length <- -ell + labels + 1.6 * sum(log1p(v)) / 2 - roles
  c(length, entropies, k / length(unique(side)))
}

slow_part_score <- function(z, pairs, seen, side, part) {
  terms <- slow_terms(z, pairs, seen, side) - slow_terms(side, pairs, seen, side)
  excess <- 1 - 1 / max(part$dispersion, 1)
  c <- (16 * max(part$closure, 0) * sqrt(1 - part$density))^3
  prices <- c(1, c(0.58 * c, 0.75 * excess * (1 - part$density)^2) / (1 + c), excess * 7)
  2 * sum(prices * terms)
}

# The score of each candidate. `seen` is in the order of the nodes analysed.
slow_scores <- function(fit, seen = 1) {
  pairs <- scored_pairs(fit)
  n <- fit$network$n
  seen <- matrix(seen, n, n)
  # The network may have been transposed; a pair that was not observed has no count.
  if (any(pairs$y[seen == 0] > 0)) seen <- t(seen)
  side <- 1 + (seq_len(n) > (fit$network$rows %||% n)) * is_two_mode(fit$network)
  division <- to_analysed_order(fit$division, fit$network)
  independent <- list(closure = 0, dispersion = 1, density = 0)
  vapply(fit$partitions, function(z) {
    inside <- vapply(seq_len(max(division)), function(part) {
      at <- division == part
      own <- pairs
      if (!all(at)) {
        own$y <- pairs$y[at, at]
        own$degrees <- pairs$share * cbind(rowSums(own$y), colSums(own$y))
      }
      slow_part_score(z[at], own, seen[at, at], side[at], fit$parts[part, ])
    }, 1)
    # Parts that share a community count as one.
    joined <- division
    repeat {
      before <- joined
      joined <- ave(ave(joined, z, FUN = min), division, FUN = min)
      if (all(joined == before)) break
    }
    sum(inside) + slow_part_score(paste(joined, side), pairs, seen, side, independent)
  }, 1)
}
