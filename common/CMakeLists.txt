pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson>=2.13)
pkg_check_modules(PCRE2 REQUIRED IMPORTED_TARGET libpcre2-8>=10.30)
find_package(PNG REQUIRED)

set(generated ${PROJECT_BINARY_DIR}/generated)
add_custom_command(
  OUTPUT ${generated}/gl_api.h ${generated}/gl_tables.inc
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/target/generate/gl_api.py
          ${GL_XML} ${generated}
  DEPENDS target/generate/gl_api.py target/generate/registry.py ${GL_XML})

# The report's style and script, as NUL-terminated arrays.
set(assets "")
foreach(kind css js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/html/report.${kind})
  file(READ report/html/report.${kind} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND assets "static const unsigned char report_${kind}[] = {${bytes}0};\n")
endforeach()
file(CONFIGURE OUTPUT ${generated}/report_assets.inc CONTENT "${assets}")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER sources EXCLUDE REGEX "^tests/")
add_library(common STATIC ${sources} ${generated}/gl_api.h ${generated}/gl_tables.inc)
target_include_directories(common PUBLIC .)
target_include_directories(common SYSTEM PUBLIC ${generated})
target_link_libraries(common PUBLIC PkgConfig::JANSSON PkgConfig::PCRE2 PNG::PNG ZLIB::ZLIB
                                    ${CMAKE_DL_LIBS} m)

if(STENCILPROOF_TESTS)
  add_subdirectory(tests)
endif()
