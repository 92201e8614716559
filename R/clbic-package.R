#' @section Threads:
#' Every function uses all available cores, or two under `R CMD check`. In order of precedence,
#' the `threads` argument, `options(clbic.threads = )` and the environment variable
#' `CLBIC_THREADS` override that. [set.seed()] fixes each result at any number of threads. With one
#' thread, or where no others can be started, the work runs on R's own.
#'
#' @section Progress and interrupts:
#' In an interactive session a call that takes over two seconds shows its progress;
#' `options(clbic.progress = )` turns that on or off anywhere. Ctrl-C stops a call and leaves
#' R usable.
#'
#' @section Conditions:
#' Errors inherit from `clbic_error` and from one of `clbic_error_input` (the network or an
#' argument), `clbic_error_file`, `clbic_error_size`, `clbic_error_convergence`,
#' `clbic_error_package` (a suggested package is missing), `clbic_error_version`,
#' `clbic_error_checkpoint` and `clbic_error_internal`. Warnings inherit from `clbic_warning`
#' and messages from `clbic_message`.
#'
#' @section Memory:
#' Before each large step, a call asks for the most memory that the step can take. If that cannot be
#' had, it stops with a `clbic_error_size` and frees what it took. The amounts are generous
#' estimates, so this can refuse a step that would just have fitted; and R can still end if a step
#' outgrows its estimate, or something else takes the memory meanwhile. Linux may also promise
#' memory and later kill the process for using it, which `ulimit -v` rules out.
#'
#' @seealso [clbic_limits] for the largest inputs.
#' @importFrom Matrix sparseMatrix
#' @importFrom methods as is
#' @importFrom stats coef fitted logLik
#' @useDynLib clbic, .registration = TRUE
#' @aliases NULL clbic-package
#' @keywords internal
"_PACKAGE"
