# Builds the website in output/site, from the installed package. Run it from the package root.
site <- "output/site"
pkgdown::build_site(install = FALSE, new_process = FALSE, preview = FALSE)

edit <- function(path, from, to) writeLines(gsub(from, to, readLines(path)), path)

# pkgdown renders neither docs/ nor the README's links to the sources of the vignettes.
dir.create(file.path(site, "docs"), showWarnings = FALSE)
for (path in list.files("docs", "[.]md$", full.names = TRUE)) {
  page <- file.path(normalizePath(site), sub("md$", "html", path))
  title <- paste0("--metadata=pagetitle:", sub("^# ", "", readLines(path, 1L)))
  rmarkdown::pandoc_convert(path, "html", "gfm", page, options = c("-s", title), wd = ".")
}
home <- file.path(site, "index.html")
edit(home, 'href="vignettes/([^"]*)[.]Rmd', 'href="articles/\\1.html')

for (page in c(Sys.glob(file.path(site, "docs", "*.html")), home)) {
  edit(page, '(href="[^":]*)[.]md([#"])', "\\1.html\\2")
  text <- readLines(page)
  links <- unlist(regmatches(text, gregexpr('(?<=href=")[^"#:]+(?=[#"])', text, perl = TRUE)))
  broken <- links[!file.exists(file.path(dirname(page), links))]
  if (length(broken) > 0L) stop(page, " has broken links: ", toString(broken))
}
