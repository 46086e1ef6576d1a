find_package(GTest REQUIRED)
include(GoogleTest)
add_executable(core_tests ${CORE_TEST_FILES})
target_link_libraries(core_tests PRIVATE core GTest::gtest_main)
target_compile_definitions(core_tests PRIVATE SATURATION_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
gtest_discover_tests(core_tests TEST_PREFIX core. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(records_fuzzer fuzz/records_fuzzer.cpp)
  target_link_libraries(records_fuzzer PRIVATE core -fsanitize=fuzzer)
endif()
if(NOT SATURATION_PLUGIN)
  return()
endif()

# A module that takes itself to be built for another Singular.
add_library(other_version MODULE ${PLUGIN_FILES})
target_link_libraries(other_version PRIVATE core singular_headers)
target_compile_definitions(other_version PRIVATE SATURATION_BUILT_FOR=1234)
set_target_properties(other_version PROPERTIES UNITY_BUILD OFF PREFIX "" OUTPUT_NAME saturation_kernel
                                               LIBRARY_OUTPUT_DIRECTORY other_version)

file(GLOB host_tests RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS singular/*.sing */test_*.py)
foreach(test ${host_tests})
  add_test(NAME ${test} COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/run-in-host ${CMAKE_CURRENT_SOURCE_DIR}/${test})
  set_tests_properties(${test} PROPERTIES ENVIRONMENT SATURATION_BUILD=${PROJECT_BINARY_DIR})
endforeach()
