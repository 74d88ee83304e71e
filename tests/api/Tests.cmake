# The tests of embedding, plug-ins and the installed tree.
target_link_libraries(EmbeddingTest PRIVATE Cordage::cordage)

cordage_add_object(fold~ ${PROJECT_SOURCE_DIR}/examples/object/fold.cpp)
cordage_add_object(probe~ api/plugins/probe.cpp)
set_target_properties(fold_tilde_object probe_tilde_object PROPERTIES LIBRARY_OUTPUT_DIRECTORY plugins)

add_test(NAME PlugIns COMMAND ${CORDAGE_PYTHON} -B ${CMAKE_CURRENT_LIST_DIR}/test_plug_ins.py)
add_test(NAME PlugInInterface COMMAND ${CORDAGE_PYTHON} -B ${CMAKE_CURRENT_LIST_DIR}/test_interface.py)
set(scripts PlugIns)
set_tests_properties(${scripts} PROPERTIES TIMEOUT 600
    ENVIRONMENT "CORDAGE_PROGRAM=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/cordage")
