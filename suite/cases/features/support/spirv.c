/* Two shaders in SPIR-V 1.0, assembled by hand: one passes its position on, and one draws white. */
#include "cases/features/support/feature_program.h"

enum spirv_opcode {
    OP_MEMORY_MODEL = 14,
    OP_ENTRY_POINT = 15,
    OP_EXECUTION_MODE = 16,
    OP_CAPABILITY = 17,
    OP_TYPE_VOID = 19,
    OP_TYPE_FLOAT = 22,
    OP_TYPE_VECTOR = 23,
    OP_TYPE_POINTER = 32,
    OP_TYPE_FUNCTION = 33,
    OP_CONSTANT = 43,
    OP_CONSTANT_COMPOSITE = 44,
    OP_FUNCTION = 54,
    OP_FUNCTION_END = 56,
    OP_VARIABLE = 59,
    OP_LOAD = 61,
    OP_STORE = 62,
    OP_DECORATE = 71,
    OP_LABEL = 248,
    OP_RETURN = 253,
};

enum spirv_operand {
    CAPABILITY_SHADER = 1,
    ADDRESSING_LOGICAL = 0,
    MEMORY_GLSL450 = 1,
    MODEL_VERTEX = 0,
    MODEL_FRAGMENT = 4,
    ORIGIN_LOWER_LEFT = 8,
    CLASS_INPUT = 1,
    CLASS_OUTPUT = 3,
    DECORATION_BUILT_IN = 11,
    DECORATION_LOCATION = 30,
    BUILT_IN_POSITION = 0,
    TEXT_MAIN = 'm' | 'a' << 8 | 'i' << 16 | 'n' << 24,
    FLOAT_ONE = 0x3f800000,
};

enum spirv_id {
    ID_MAIN = 1,
    ID_VOID,
    ID_MAIN_TYPE,
    ID_FLOAT,
    ID_VEC4,
    ID_INPUT_TYPE,
    ID_INPUT,
    ID_OUTPUT_TYPE,
    ID_OUTPUT,
    ID_LABEL,
    ID_ONE,
    ID_VALUE,
    ID_BOUND,
};

/* clang-format off */
/* An instruction starts with its length in words, and its opcode. */
#define WORD_COUNT(...) (sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t))
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it gives a list of words. */
#define OP(...) WORD_COUNT(__VA_ARGS__) << 16 | __VA_ARGS__

#define PREAMBLE \
    0x07230203, 0x10000, 0, ID_BOUND, 0, \
    OP(OP_CAPABILITY, CAPABILITY_SHADER), \
    OP(OP_MEMORY_MODEL, ADDRESSING_LOGICAL, MEMORY_GLSL450)
#define TYPES_AND_OUTPUT \
    OP(OP_TYPE_VOID, ID_VOID), \
    OP(OP_TYPE_FUNCTION, ID_MAIN_TYPE, ID_VOID), \
    OP(OP_TYPE_FLOAT, ID_FLOAT, 32), \
    OP(OP_TYPE_VECTOR, ID_VEC4, ID_FLOAT, 4), \
    OP(OP_TYPE_POINTER, ID_OUTPUT_TYPE, CLASS_OUTPUT, ID_VEC4), \
    OP(OP_VARIABLE, ID_OUTPUT_TYPE, ID_OUTPUT, CLASS_OUTPUT)
#define START_MAIN OP(OP_FUNCTION, ID_VOID, ID_MAIN, 0, ID_MAIN_TYPE), OP(OP_LABEL, ID_LABEL)
#define STORE_AND_END OP(OP_STORE, ID_OUTPUT, ID_VALUE), OP(OP_RETURN), OP(OP_FUNCTION_END)

static const uint32_t vertex_words[] = {
    PREAMBLE,
    OP(OP_ENTRY_POINT, MODEL_VERTEX, ID_MAIN, TEXT_MAIN, 0, ID_INPUT, ID_OUTPUT),
    OP(OP_DECORATE, ID_INPUT, DECORATION_LOCATION, 0),
    OP(OP_DECORATE, ID_OUTPUT, DECORATION_BUILT_IN, BUILT_IN_POSITION),
    TYPES_AND_OUTPUT,
    OP(OP_TYPE_POINTER, ID_INPUT_TYPE, CLASS_INPUT, ID_VEC4),
    OP(OP_VARIABLE, ID_INPUT_TYPE, ID_INPUT, CLASS_INPUT),
    START_MAIN,
    OP(OP_LOAD, ID_VEC4, ID_VALUE, ID_INPUT),
    STORE_AND_END,
};

static const uint32_t fragment_words[] = {
    PREAMBLE,
    OP(OP_ENTRY_POINT, MODEL_FRAGMENT, ID_MAIN, TEXT_MAIN, 0, ID_OUTPUT),
    OP(OP_EXECUTION_MODE, ID_MAIN, ORIGIN_LOWER_LEFT),
    OP(OP_DECORATE, ID_OUTPUT, DECORATION_LOCATION, 0),
    TYPES_AND_OUTPUT,
    OP(OP_CONSTANT, ID_FLOAT, ID_ONE, FLOAT_ONE),
    OP(OP_CONSTANT_COMPOSITE, ID_VEC4, ID_VALUE, ID_ONE, ID_ONE, ID_ONE, ID_ONE),
    START_MAIN,
    STORE_AND_END,
};
/* clang-format on */

void load_spirv_shader(struct test *test, GLuint shader, bool fragment)
{
    test->gl->ShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V,
                           fragment ? fragment_words : vertex_words,
                           fragment ? sizeof fragment_words : sizeof vertex_words);
    test->gl->SpecializeShader(shader, "main", 0, NULL, NULL);
}
