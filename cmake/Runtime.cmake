# Every module so far, as one private shared library. Programs, libcordage and compiled objects all link to it, so a process
# has one symbol table and one of each static. Nothing else may link those modules themselves.
get_property(modules GLOBAL PROPERTY CORDAGE_MODULES)
list(TRANSFORM modules REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE compiled)
add_library(cordage_runtime SHARED ${compiled})
target_link_libraries(cordage_runtime PUBLIC fmt::fmt PRIVATE ${modules})
target_include_directories(cordage_runtime INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)

# Calls inside the library are bound when it is linked, which keeps them direct and the start quick. It is never
# unloaded, because its symbols and its threads' storage outlive any engine.
set(exports ${CMAKE_CURRENT_LIST_DIR}/runtime.map)
target_link_options(cordage_runtime PRIVATE LINKER:--version-script=${exports},-Bsymbolic-functions,-z,nodelete)
set_target_properties(cordage_runtime PROPERTIES
    OUTPUT_NAME cordage-engine
    LINKER_LANGUAGE CXX
    LINK_DEPENDS ${exports}
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CORDAGE_PRIVATE_DIR}
    INSTALL_RPATH_USE_LINK_PATH ON)
