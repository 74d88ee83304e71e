# cordage_add_object(NAME SOURCE...)
# Builds the compiled object for the object NAME, as the file NAME.cordage.so. The target is called NAME_object, with `_tilde`
# for a `~`, so cordage_add_object(fold~ fold.cpp) makes fold_tilde_object.
function(cordage_add_object name)
    if(NOT ARGN OR name MATCHES "[ /]")
        message(FATAL_ERROR "cordage_add_object takes the object's name, which is one word, and then its sources")
    endif()
    string(REPLACE "~" "_tilde" target "${name}")
    string(MAKE_C_IDENTIFIER ${target}_object target)
    add_library(${target} MODULE ${ARGN})
    target_link_libraries(${target} PRIVATE Cordage::object)
    # A forgotten function is then an error here, and not when the compiled object is loaded.
    target_link_options(${target} PRIVATE LINKER:--no-undefined)
    # Its own names are hidden, so two compiled objects may use the same ones. It needs no path to the engine, which is in the
    # process before it is.
    set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME "${name}" SUFFIX .cordage.so
        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON SKIP_BUILD_RPATH ON)
endfunction()
