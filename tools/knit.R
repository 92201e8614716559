# Rebuilds what is computed ahead of time: the real-data vignette and the README's figure.
# Run from the package root, with CLBIC_DATA naming the folder of real networks.
withr::with_dir("vignettes", knitr::knit("../inst/real-data.Rmd", "real-data.Rmd", quiet = TRUE))

set.seed(1)
network <- clbic::simulate_sbm(c(60, 90, 120, 150), c(0.35, 0.05), clbic::edge_correlation(0.1))
fit <- clbic::clbic(network)
png("man/figures/criteria.png", width = 1500, height = 600, res = 140)
par(mfrow = 1:2, mar = c(4, 4.5, 2.5, 0.5))
plot(fit)
plot(fit, "adjacency")
invisible(dev.off())

# A palette makes the figures a third as large, and the tarball holds the vignette's twice.
figures <- c(Sys.glob("vignettes/*.png"), "man/figures/criteria.png")
stopifnot(system2("pngquant", c("--force", "--ext", ".png", "--nofs", "128", figures)) == 0L)
