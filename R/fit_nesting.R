# Makes one nested family of sets that overlap in any way. Sets are made of pieces, which have
# `weights`. A *family* has each set's `parent` and `size`, and each piece's `home`: the smallest
# set that holds it. A root has the parent 0.

# A set is changed until it nests, and joins if it keeps this Jaccard index with what it was.
least_likeness <- 0.5

# The `family` with as many of `sets` as fit in, tried in their order. `added` has their positions.
# A set may have a Jaccard index up to its `most_alike` with one that is there.
nested_family <- function(family, sets, weights, most_alike) {
  count <- length(family$parent)
  parent <- c(family$parent, integer(length(sets)))
  size <- c(family$size, numeric(length(sets)))
  home <- family$home
  added <- logical(length(sets))
  for (at in seq_along(sets)) {
    set <- sets[[at]]
    place <- best_place(overlaps(home[set], weights[set], parent), parent, size)
    alike <- max(place$size / size[place$host], size[place$children] / place$size)
    if (place$likeness >= least_likeness && alike < most_alike[at]) {
      added[at] <- TRUE
      count <- count + 1L
      parent[c(count, place$children)] <- c(place$host, rep(count, length(place$children)))
      size[count] <- place$size
      home[set[home[set] == place$host]] <- count
    }
  }
  kept <- seq_len(count)
  list(parent = parent[kept], size = size[kept], home = home, added = which(added))
}

# The family's `sets` that hold any of some pieces: the weight that each holds in `all`, and that
# which is `loose`, in none of its children.
overlaps <- function(homes, weights, parent) {
  sets <- unique(homes)
  loose <- level <- community_sums(weights, match(homes, sets))
  all <- level
  above <- parent[sets]
  while (any(above > 0L)) {
    level <- level[above > 0L]
    above <- above[above > 0L]
    sets <- c(sets, above)
    all <- c(all, level)
    above <- parent[above]
  }
  all <- community_sums(all, match(sets, unique(sets)))
  list(sets = unique(sets), all = all, loose = c(loose, numeric(length(all) - length(loose))))
}

# Inside a `host`, a new set takes its own loose pieces, and the `children` that it mostly holds.
# This gives the host where that changes it least, with its `size` there, and its `likeness` to
# what it was.
best_place <- function(held, parent, size) {
  total <- sum(held$loose)
  places <- lapply(which(held$all > total / 2), function(at) {
    taken <- parent[held$sets] == held$sets[at] & held$all > size[held$sets] / 2
    kept <- held$loose[at] + sum(held$all[taken])
    new <- held$loose[at] + sum(size[held$sets[taken]])
    list(
      host = held$sets[at], children = held$sets[taken], size = new,
      likeness = kept / (total + new - kept)
    )
  })
  places[[which.max(vapply(places, `[[`, 1, "likeness"))]]
}

# For each set, those of the things with these `homes` that it holds.
family_members <- function(parent, homes) {
  sets <- things <- list()
  inside <- seq_along(homes)
  while (length(inside) > 0L) {
    sets <- c(sets, list(homes))
    things <- c(things, list(inside))
    inside <- inside[parent[homes] > 0L]
    homes <- parent[homes][parent[homes] > 0L]
  }
  rising <- order(unlist(things))
  unname(split(unlist(things)[rising], factor(unlist(sets)[rising], seq_along(parent))))
}
