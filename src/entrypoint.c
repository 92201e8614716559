// Everything here may make R jump, which must never cross a Rust frame.
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>

struct request {
  SEXPTYPE type;
  R_xlen_t length;
  const char *const *texts;
  const int *sizes;
};

static SEXP allocate(void *data) {
  const struct request *request = data;
  SEXP vector = PROTECT(Rf_allocVector(request->type, request->length));
  for (R_xlen_t i = 0; request->type == STRSXP && i < request->length; i++) {
    SET_STRING_ELT(vector, i, Rf_mkCharLenCE(request->texts[i], request->sizes[i], CE_UTF8));
  }
  UNPROTECT(1);
  return vector;
}

static SEXP give_up(SEXP error, void *data) {
  return R_NilValue;
}

// A new vector, or R's NULL if there is no room. Strings are filled from `texts` and `sizes`.
SEXP clbic_vector(SEXPTYPE type, R_xlen_t length, const char *const *texts, const int *sizes) {
  struct request request = {type, length, texts, sizes};
  return R_tryCatchError(allocate, &request, give_up, NULL);
}

static SEXP check_interrupt(SEXP arguments) {
  R_CheckUserInterrupt();
  return R_NilValue;
}

// Referring to Rust's start also keeps the linker from dropping the library.
void R_init_clbic_extendr(DllInfo *dll);

void R_init_clbic(DllInfo *dll) {
  // extendr owns the table for .Call().
  static const R_ExternalMethodDef own[] = {
    {"c_check_interrupt", (DL_FUNC)&check_interrupt, 0}, {NULL, NULL, 0}
  };
  R_registerRoutines(dll, NULL, NULL, NULL, own);
  R_init_clbic_extendr(dll);
}
