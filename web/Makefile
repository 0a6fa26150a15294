# Builds the page as one file. Run it from the top of the tree, as `make web` does.
OUT ?= build/web
PAGE ?= dist/gcbp.html
VERSION := $(shell awk '/^project/ { print $$3 }' CMakeLists.txt)

# Starting emcc takes longer than compiling most files, so its compiler is called directly.
CLANG := $(shell em-config LLVM_ROOT)/clang$(addprefix -,$(shell em-config CLANG_ADD_VERSION 2>/dev/null))
FEATURES = -fwasm-exceptions -msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext
TARGET_FLAGS := $(shell emcc --cflags) $(FEATURES) -O2

# The libraries outlive `make clean`. Their folder is named after all that decides their contents.
KEY := $(shell { cat web/libraries.sh /etc/debian_version; echo $(TARGET_FLAGS); } | sha256sum | cut -c 1-12)
LIBRARIES := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/gcbp/web-$(KEY)

SOURCES := $(filter-out cli/main.c,$(shell find src cli web -name '*.c' -o -name '*.cpp' | sort))
OBJECTS = $(SOURCES:%=$(OUT)/%.o)
# There is one thread, and the linker refuses thread-local data without atomics.
FLAGS = $(TARGET_FLAGS) -ffp-contract=off -Wall -Wextra -MMD -MP -Iinclude -isystem $(LIBRARIES)/include \
        -D_GNU_SOURCE -D_Thread_local= -DGCBP_WITHOUT_CBC -DGCBP_VERSION='"$(VERSION)"'

# Linking at -O1 skips Binaryen's optimiser, which takes a minute and gains no speed.
LINK_FLAGS = $(FEATURES) -O1 -Wl,--strip-all --no-entry -sWASM_BIGINT -sMODULARIZE -sEXPORT_ES6 \
             -sUSE_ES6_IMPORT_META=0 -sENVIRONMENT=worker -sDYNAMIC_EXECUTION=0 -sASSERTIONS=0 \
             -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sINITIAL_MEMORY=16MB -sTOTAL_STACK=8MB \
             -sEXPORTED_RUNTIME_METHODS=FS,ccall,UTF8ToString -sEXPORTED_FUNCTIONS=$(EXPORTS) \
             --js-library web/worker/imports.js
EXPORTS = _page_begin,_page_add_argument,_page_read,_page_solve,_page_save,_page_cells
BUNDLE = esbuild --bundle --minify --target=es2020 --log-level=warning

.DELETE_ON_ERROR:
.PHONY: page libraries
page: $(PAGE)
libraries: $(LIBRARIES)/libraries.a

$(LIBRARIES)/libraries.a:
	web/libraries.sh $(LIBRARIES) $(CLANG) $(TARGET_FLAGS)

$(OUT)/%.c.o: %.c $(LIBRARIES)/libraries.a web/Makefile
	@mkdir -p $(@D)
	$(CLANG) $(FLAGS) -std=c11 $(if $(filter src/%,$<),-Isrc,-Icli) -c $< -o $@

# The libraries throw but do not catch, which keeps them quick. Only the wrapper of Clp must.
$(OUT)/%.cpp.o: %.cpp $(LIBRARIES)/libraries.a web/Makefile
	@mkdir -p $(@D)
	$(CLANG) $(filter-out -fignore-exceptions,$(FLAGS)) -std=c++14 -Isrc -c $< -o $@

# Also writes gcbp.wasm.
$(OUT)/gcbp.js: $(OBJECTS) web/worker/imports.js
	NODE_PATH=/usr/share/nodejs em++ $(LINK_FLAGS) $(OBJECTS) $(LIBRARIES)/libraries.a -o $@

# Each part takes the place of the line @PART in index.html.
$(OUT)/wasm.part: $(OUT)/gcbp.js
	gzip -9 -n -c $(OUT)/gcbp.wasm | base64 -w 1000 >$@

$(OUT)/worker.part: $(OUT)/gcbp.js $(wildcard web/worker/*.js)
	$(BUNDLE) --alias:gcbp-wasm=$(abspath $<) web/worker/worker.js >$@

$(OUT)/page.part: $(wildcard web/page/*.js) | $(OUT)/gcbp.js
	$(BUNDLE) web/page/main.js >$@

$(OUT)/style.part: web/page/style.css | $(OUT)/gcbp.js
	cp $< $@

$(OUT)/licences.part: LICENSE web/NOTICE $(LIBRARIES)/libraries.a | $(OUT)/gcbp.js
	{ echo '==== gcbp $(VERSION)'; cat LICENSE web/NOTICE scripts/EPL-2.0.txt $(LIBRARIES)/licences.txt; } | \
	    sed 's/&/\&amp;/g; s/</\&lt;/g' >$@

PARTS = wasm worker page style licences
$(PAGE): web/page/index.html $(PARTS:%=$(OUT)/%.part)
	@mkdir -p $(@D)
	sed $(foreach part,$(PARTS),-e '/^@$(part)$$/{r $(OUT)/$(part).part' -e 'd}') $< >$@

-include $(OBJECTS:.o=.d)
