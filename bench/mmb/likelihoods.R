# The variational method's two likelihoods, on 300 nodes with directions, alpha 0.1, theta 0.5 within
# and 0.02 between, and k = 1:8.
chosen <- each_case("likelihoods", c(outer(2:5, 1:10, paste)), function(name) {
  k <- as.integer(substr(name, 1, 1))
  x <- simulate_mmb(300, rep(0.1, k), c(0.5, 0.02))
  by <- function(likelihood) clbic(x, 1:8, "mmb", likelihood = likelihood, method = "variational")$k
  data.frame(marginal_right = by("marginal") == k, complete_at_top = by("complete") == 8)
})
print(colMeans(chosen))
