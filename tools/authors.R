# Writes inst/AUTHORS from the locked crates. tools/document.R runs it.
arguments <- c("metadata", "--locked", "--format-version=1", "--manifest-path=src/rust/Cargo.toml")
crates <- jsonlite::fromJSON(system2("cargo", arguments, stdout = TRUE))$packages
crates <- crates[!is.na(crates$source), ]
crates <- crates[order(crates$name, crates$version, method = "radix"), ]
authors <- vapply(crates$authors, function(names) toString(sub(" *<.*", "", names)), "")
authors[authors == ""] <- paste("the", crates$name[authors == ""], "developers")

has_text <- lengths(lapply(dirname(crates$manifest_path), list.files, "^(LICEN[CS]E|COPYING)")) > 0L
stopifnot("A crate has no licence text, and is not MIT." = grepl("MIT", crates$license[!has_text]))
lines <- sprintf("%s %s (%s): %s", crates$name, crates$version, crates$license, enc2utf8(authors))
mit <- readLines("LICENSE.md")

writeLines(useBytes = TRUE, con = "inst/AUTHORS", c(
  "clbic is written by the clbic authors. The method is that of Saldana, Yu and Feng.",
  "",
  "The example networks come from NetworkX; see the file COPYRIGHTS.",
  "",
  "The release tarball includes these Rust crates, each with its licence text:",
  "",
  lines[has_text],
  "",
  "These are published without one. They are used under the MIT licence, which follows, and the",
  "copyright is their authors':",
  "",
  lines[!has_text],
  "",
  mit[grep("^Permission is", mit):length(mit)]
))
