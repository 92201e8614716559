# The rules that both Makevars files share; configure appends them.
TARGET_DIR = rust/target
PKG_LIBS = -L$(LIBDIR) -lclbic $(SYSTEM_LIBS)
CARGO_BUILD = PATH="$$PATH:$(CARGO_DIR)" cargo build --release --lib --locked \
	--manifest-path=rust/Cargo.toml --target-dir=$(TARGET_DIR) $(TARGET_FLAG)

.PHONY: all build-checkout build-vendored tidy-checkout tidy-vendored

all: tidy-$(MODE)

$(SHLIB): build-$(MODE)

build-checkout:
	$(PREPARE) $(CARGO_BUILD)

# Offline, on two jobs, and with a cargo home of its own, so that the user's is untouched.
build-vendored:
	mkdir -p $(TARGET_DIR)/home
	tar -xf rust/vendor.tar.xz -C $(TARGET_DIR)
	$(PREPARE) CARGO_HOME="$$(pwd)/$(TARGET_DIR)/home" $(CARGO_BUILD) --offline --jobs 2 \
		--config 'source.crates-io.replace-with="vendored"' \
		--config 'source.vendored.directory="$(TARGET_DIR)/vendor"'

# R CMD check would find the standard library's unused calls to abort() in the archive. cargo keeps
# another copy, so the next build loses nothing.
tidy-checkout: $(SHLIB)
	rm -f $(LIBDIR)/libclbic.a

tidy-vendored: $(SHLIB)
	rm -rf $(TARGET_DIR)
