# Readies a copy of the source for R CMD build. r-universe runs this, and so does tools/release.

# CRAN allows further documents only under inst/, so the README's links follow them there.
stopifnot(file.rename("docs", "inst/docs"))
writeLines(gsub("](docs/", "](inst/docs/", readLines("README.md"), fixed = TRUE), "README.md")

# With its Rust crates vendored, the package installs offline.
local({
  root <- setwd(file.path("src", "rust"))
  on.exit(setwd(root))
  rustup <- file.path(Sys.getenv(c("HOME", "USERPROFILE")), ".cargo", "bin")
  Sys.setenv(PATH = paste(c(Sys.getenv("PATH"), rustup), collapse = .Platform$path.sep))
  if (!nzchar(Sys.which("cargo"))) {
    message("There is no cargo here, so the crates will be fetched when the package is installed.")
    return(invisible())
  }
  stopifnot(system2("cargo", c("vendor", "--locked", "--quiet", "vendor"), stdout = FALSE) == 0L)
  # Building a crate needs none of these. cargo checks only the files that the checksums list.
  unused <- c(
    "tests", "benches", "examples", "test_data", "misc", "scripts", ".github", "Cargo.lock",
    "Cargo.toml.orig", "CHANGELOG.md", "changelog.md", "RELEASES.md", "README-*.md", "FAQ.md",
    "deny.toml", ".cargo_vcs_info.json", "src/tests", "src/*/tests.rs"
  )
  unlink(Sys.glob(file.path("vendor", "*", unused)), recursive = TRUE)
  for (path in Sys.glob("vendor/*/.cargo-checksum.json")) {
    writeLines(sub('"files":[{][^}]*[}]', '"files":{}', readLines(path, warn = FALSE)), path)
  }
  archive <- xzfile("vendor.tar.xz", "wb", compression = -9)
  plain <- tempfile(fileext = ".tar")
  stopifnot(system2("tar", c("-cf", shQuote(plain), "vendor")) == 0L)
  writeBin(readBin(plain, "raw", file.size(plain)), archive)
  close(archive)
  unlink(c("vendor", plain), recursive = TRUE)
})
