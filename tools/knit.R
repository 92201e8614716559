# Rebuilds what is computed ahead of time: the vignettes in inst/ and the README's figure.
# Run from the package root, with CLBIC_DATA naming the folder of real networks.
for (name in list.files("inst", "[.]Rmd$")) {
  withr::with_dir("vignettes", knitr::knit(file.path("../inst", name), name, quiet = TRUE))
}

set.seed(1)
fit <- clbic::select_k(system.file("extdata", "lesmis.csv", package = "clbic"))
png("man/figures/lesmis.png", width = 1200, height = 750, res = 140)
par(mar = c(5, 0.5, 2.5, 0.5))
plot(fit, "network")
invisible(dev.off())

# A palette makes the figures a third as large, and the tarball holds the vignettes' twice.
figures <- c(Sys.glob("vignettes/*.png"), "man/figures/lesmis.png")
stopifnot(system2("pngquant", c("--force", "--ext", ".png", "--nofs", "128", figures)) == 0L)
