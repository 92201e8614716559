# A checkpoint is a folder. `design.rds` says whose it is: the hashes of the design's `parts`, and
# the `seed`. Each `<setting>-<replicate>.rds` has a replicate's rows, stamped with the same and
# with its own place. So a replicate needs no other file to be trusted.
#
# An open checkpoint, or *store*, is the `folder`, which may be NULL, and the `owner`: that record.
checkpoint_format <- 3L

open_checkpoint <- function(folder, design, parts, seed) {
  owner <- function(seed) {
    seed <- seed %||% sample.int(.Machine$integer.max, 1L)
    list(format_version = checkpoint_format, parts = parts, seed = seed)
  }
  if (is.null(folder)) {
    return(list(owner = owner(seed)))
  }
  dir.create(check_string(folder, "checkpoint"), showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder)) {
    abort("checkpoint", "Could not make the folder ", quoted(folder), ". Choose another path.")
  }
  folder <- normalizePath(folder)
  found <- read_owner(folder)
  if (is.null(found$value)) {
    own <- owner_of_replicates(folder, parts, seed) %||% owner(seed)
    write_or_stop(own, design_path(folder), replace = found$state == "damaged")
  }
  # Another run may have been quicker.
  stored <- read_owner(folder)$value
  check_owner(stored, design, parts, seed, folder)
  store <- list(folder = folder, owner = owner(stored$seed))
  if (stored$format_version < checkpoint_format) {
    migrate_checkpoint(store, stored$format_version)
  } else if (found$state %in% c("damaged", "mendable")) {
    write_sealed(store$owner, design_path(folder))
    inform("damaged", "design.rds in ", quoted(folder), " was damaged, and has been restored.")
  }
  store
}

design_path <- function(folder) file.path(folder, "design.rds")

replicate_path <- function(task, folder) {
  file.path(folder, paste0(task$setting, "-", task$replicate, ".rds"))
}

replicate_files <- function(folder) list.files(folder, "^[0-9]+-[0-9]+[.]rds$", full.names = TRUE)

read_owner <- function(folder) {
  found <- read_sealed(design_path(folder))
  known <- is.list(found$value) && is.numeric(found$value[["format_version"]])
  if (known || found$state == "absent") found else list(state = "damaged")
}

write_or_stop <- function(value, path, replace = TRUE) {
  problem <- write_sealed(value, path, replace)
  if (!is.null(problem)) {
    abort(
      "checkpoint", "Could not write ", quoted(path), " (", problem, "). Check the folder's ",
      "permissions and free space, then run the study again."
    )
  }
}

# Without a sound design.rds, the folder is theirs whose replicates it holds; this design's, if any
# are, under the seed that most have. NULL if it holds none.
owner_of_replicates <- function(folder, parts, seed) {
  paths <- replicate_files(folder)
  if (length(setdiff(list.files(folder, "[.]rds$"), c("design.rds", basename(paths)))) > 0L) {
    abort("checkpoint", quoted(folder), " holds other .rds files. Use an empty folder.")
  }
  files <- lapply(paths, read_sealed)
  owners <- Filter(Negate(is.null), lapply(files, function(file) attr(file$value, "stamp")$owner))
  if (length(owners) == 0L && "former" %in% vapply(files, `[[`, "", "state")) {
    abort(
      "checkpoint", "design.rds in ", quoted(folder), " is lost or damaged, and the replicates ",
      "are from an earlier version of clbic, so they cannot show their design. Restore that file, ",
      "or use another folder."
    )
  }
  is_ours <- function(own) identical(own$parts, parts) && own$seed == (seed %||% own$seed)
  ours <- Filter(is_ours, owners)
  seeds <- vapply(ours, `[[`, 1L, "seed")
  commonest <- ours[which.max(tabulate(match(seeds, seeds), length(seeds)))]
  if (length(owners) > 0L) c(commonest, owners)[[1L]]
}

check_owner <- function(stored, design, parts, seed, folder) {
  if (isTRUE(stored$format_version > checkpoint_format)) {
    abort("version", "This checkpoint was made by a later version of clbic. Update the package.")
  }
  if (is.null(stored)) {
    abort("checkpoint", "Could not read design.rds in ", quoted(folder), ". Check its permissions.")
  }
  differing <- c(
    if (stored$format_version < checkpoint_format) {
      "design"[!is_former_design(stored, design)]
    } else {
      names <- union(names(parts), names(stored$parts))
      sprintf("`%s`", names[!mapply(identical, parts[names], stored$parts[names])])
    },
    "`seed`"[!identical(seed %||% stored$seed, stored$seed)]
  )
  if (length(differing) > 0L) {
    abort(
      "checkpoint", quoted(folder), " belongs to a different design, with seed ", stored$seed,
      ". What differs: ", toString(differing), ". A function counts with the variables that it ",
      "reads. Restore that design and seed, or use another folder."
    )
  }
}

is_former_design <- function(stored, design) {
  former <- c("generators", "selectors", "k", "measure")
  hashes <- tryCatch(former_hashes(design[former]), error = function(error) NULL)
  known <- intersect(c("fingerprint", "state"), names(stored))
  is.null(unlist(design[setdiff(names(design), former)])) && identical(stored[known], hashes[known])
}

# design.rds goes last, so that a migration that is cut short can be taken up again.
migrate_checkpoint <- function(store, version) {
  for (path in replicate_files(store$folder)) {
    file <- read_sealed(path)
    if (file$state == "former" && is.data.frame(file$value)) {
      place <- as.integer(strsplit(basename(path), "[-.]")[[1L]][1:2])
      task <- list(setting = place[1L], replicate = place[2L])
      write_or_stop(stamped(file$value, task, store), path)
    }
  }
  write_or_stop(store$owner, design_path(store$folder))
  inform(
    "checkpoint", "An earlier version of clbic began this checkpoint, so its rows are NA in the ",
    "newer columns.", if (version == 1L) {
      paste(
        " It did not record values held in environments, and its select_k(), VB and edge_cv()",
        "could choose differently."
      )
    }
  )
}

stamp <- function(task, store) c(task[c("setting", "replicate")], store["owner"])

stamped <- function(rows, task, store) `attr<-`(rows, "stamp", stamp(task, store))

# As read_sealed(), where a file that is not this very replicate's is "foreign".
read_replicate <- function(task, store) {
  file <- read_sealed(replicate_path(task, store$folder))
  if (is.null(file$value)) {
    file
  } else if (identical(attr(file$value, "stamp"), stamp(task, store))) {
    list(state = file$state, value = `attr<-`(file$value, "stamp", NULL))
  } else {
    list(state = "foreign")
  }
}

# The rows of each task, or NULL if it is still to do. A failure is, as its cause may have passed.
load_replicates <- function(tasks, store) {
  if (is.null(store$folder)) {
    return(vector("list", length(tasks)))
  }
  files <- lapply(tasks, read_replicate, store)
  states <- vapply(files, `[[`, "", "state")
  news <- c(
    mendable = "damaged, and restored from a second copy", damaged = "damaged, and done again",
    foreign = "from another study or place, and done again"
  )
  for (state in intersect(names(news), states)) {
    names <- basename(vapply(tasks[states == state], replicate_path, "", store$folder))
    inform(
      "damaged", "In the checkpoint, ", counted(length(names), "file is", "files are"), " ",
      news[[state]], ": ", quoted(names), "."
    )
  }
  Map(files, tasks, f = function(file, task) {
    if (file$state == "mendable") save_replicate(file$value, task, store)
    if (all(is.na(file$value$error))) file$value
  })
}

# Gives NULL, or else why the rows are not saved.
save_replicate <- function(rows, task, store) {
  found <- read_owner(store$folder)
  if (found$state == "absent" || !identical(found$value %||% store$owner, store$owner)) {
    return("the folder is gone, or has passed to another study")
  }
  write_sealed(stamped(rows, task, store), replicate_path(task, store$folder))
}
