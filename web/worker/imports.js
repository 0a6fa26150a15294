// For Emscripten's linker: the one function that the C code takes from the worker.
/* global mergeInto, LibraryManager, Module */
mergeInto(LibraryManager.library, {
    page_progress: function (seconds, cost, bound) {
        return Module["onProgress"](seconds, cost, bound);
    },
});
