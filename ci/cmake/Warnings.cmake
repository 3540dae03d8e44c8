# Compiler flags for a top-level build.

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes
                    -Wformat=2 -Wvla -Wundef -Wwrite-strings -Wpointer-arith -Wconversion
                    -Wno-sign-conversion)
add_compile_options(-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
if(STENCILPROOF_WERROR)
  add_compile_options(-Werror)
endif()

if(STENCILPROOF_SANITIZE OR STENCILPROOF_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=address,undefined)
endif()
if(STENCILPROOF_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
