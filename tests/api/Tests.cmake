# The tests of embedding, compiled objects and the installed tree.
target_link_libraries(EmbeddingTest PRIVATE Cordage::cordage)

cordage_add_object(fold~ ${PROJECT_SOURCE_DIR}/examples/object/fold.cpp)
cordage_add_object(probe~ api/plugins/probe.cpp)
set_target_properties(fold_tilde_object probe_tilde_object PROPERTIES LIBRARY_OUTPUT_DIRECTORY plugins)

add_test(NAME CompiledObjects COMMAND ${CORDAGE_PYTHON} -B ${CMAKE_CURRENT_LIST_DIR}/test_compiled_objects.py)
add_test(NAME ObjectInterface COMMAND ${CORDAGE_PYTHON} -B ${CMAKE_CURRENT_LIST_DIR}/test_interface.py)
set_tests_properties(CompiledObjects PROPERTIES TIMEOUT 600)

# A library that is built with a sanitizer cannot be loaded by programs that are not.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    add_test(NAME Installed COMMAND ${CORDAGE_PYTHON} -B ${CMAKE_CURRENT_LIST_DIR}/test_installed.py)
    set_tests_properties(Installed PROPERTIES TIMEOUT 600)
endif()
