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
  all <- c(sum(e), sum(exposure), sum(x^2) / (w * pairs$trials) * sum(exposure) / sum(x))
  squares <- total(x^2) / (w * pairs$trials) * exposure / total(x)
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
  fee <- 3 * w * (log(k) + log1p(e / w) / 2)
  paid <- !best & gain > fee
  with_own <- function(own) {
    rest <- all - c(sum(e[own]), sum(exposure[own]), sum(squares[own]))
    sum(loglik(e[own], exposure[own], squares[own])) + loglik(rest[1], rest[2], rest[3])
  }
  ell <- max(with_own(best), with_own(best | paid) - sum(fee[paid]))

  labels <- sum(vapply(split(z, side), function(z) {
    sizes <- table(z)
    lchoose(length(z) - 1, length(sizes) - 1) + lfactorial(length(z)) - sum(lfactorial(sizes)) -
      lfactorial(length(sizes))
  }, 1))
  balance <- out / (out + into)
  filled <- sum(out) * sum(x^2) / (w * pairs$trials) / sum(x)^2
  noise <- max(1 - filled, 0.1) / 4 * w * sum(1 / (out + into))
  roles <- -length(z) / 2 * log(max(1, sum((balance - ave(balance, z))^2) / noise))
  v <- rowsum(pairs$degrees, z)
  p <- v[v > 0] / sum(out)
  c(
    length = -ell + labels + 2.1 * sum(log1p(v)) / 2 - roles, mH = -all[1] * sum(p * log(p)) / 2,
    mT = all[1] * sum(p * log1p(0.08 / p)) / 2, k = k / length(unique(side))
  )
}

slow_part_score <- function(z, pairs, seen, side, part) {
  terms <- slow_terms(z, pairs, seen, side) - slow_terms(side, pairs, seen, side)
  c <- (max(part$closure, 0) / 0.133)^2.5
  excess <- 1 - 1 / max(part$dispersion, 1)
  prices <- c(1, 0.85 * c / (1 + c), excess * 1.25 * (1 - part$density)^2, excess * 12)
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
