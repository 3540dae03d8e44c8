find_path(GL_HEADERS GL/glext.h REQUIRED DOC "OpenGL's headers (Debian: libgl-dev)")
find_path(EGL_HEADERS EGL/egl.h REQUIRED DOC "EGL's headers (Debian: libegl-dev)")

file(GLOB sources CONFIGURE_DEPENDS *.c api/*.c render/*.c)
add_library(reference_driver OBJECT ${sources})
target_include_directories(reference_driver PRIVATE .)
target_include_directories(reference_driver SYSTEM PUBLIC ${GL_HEADERS} ${EGL_HEADERS})
# glibc declares dladdr() only with _GNU_SOURCE.
target_compile_definitions(reference_driver PRIVATE EGL_NO_X11 _GNU_SOURCE)
# Without errno to set, lrint() and its kin are single instructions.
target_compile_options(reference_driver PRIVATE -fno-math-errno)
set_target_properties(reference_driver PROPERTIES C_VISIBILITY_PRESET hidden)
target_link_libraries(reference_driver PUBLIC stencilref Threads::Threads ${CMAKE_DL_LIBS} m)
# It must call its own GL functions even in a process that has loaded another GL.
target_link_options(reference_driver INTERFACE -Wl,-Bsymbolic -Wl,--exclude-libs,ALL)

add_library(stencilref-gl MODULE)
target_link_libraries(stencilref-gl PRIVATE reference_driver)

if(STENCILPROOF_TESTS)
  add_subdirectory(tests)
endif()
