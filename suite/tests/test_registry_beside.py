"""Every enable, shader stage, query target, buffer binding target and colour format of gl.xml has
a case that draws beside it, or a reason."""
import re
import unittest
from collections import defaultdict
from functools import cache

from registry_support import RegistryTest, cases_matching, in_scope, read_table, root

# For each kind of feature, gl.xml's groups, and then enums that gl.xml leaves out of those groups.
KINDS = {
    "enable": ("EnableCap ProgramTarget",
               "COLOR_SUM POINT_SPRITE VERTEX_PROGRAM_TWO_SIDE FOG_COORD_ARRAY "
               "SECONDARY_COLOR_ARRAY DEPTH_BOUNDS_TEST_EXT BLEND_ADVANCED_COHERENT_KHR "
               "PRIMITIVE_RESTART_NV FRAGMENT_SHADER_ATI STENCIL_TEST_TWO_SIDE_EXT"),
    "stage": ("ShaderType", ""),
    "query": ("QueryTarget",
              "TIMESTAMP TRANSFORM_FEEDBACK_STREAM_OVERFLOW TESS_CONTROL_SHADER_PATCHES "
              "TESS_EVALUATION_SHADER_INVOCATIONS GEOMETRY_SHADER_INVOCATIONS "
              "GEOMETRY_SHADER_PRIMITIVES_EMITTED FRAGMENT_SHADER_INVOCATIONS "
              "COMPUTE_SHADER_INVOCATIONS CLIPPING_INPUT_PRIMITIVES CLIPPING_OUTPUT_PRIMITIVES"),
    "buffer": ("BufferTargetARB BufferStorageTarget", "EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD"),
    "format": ("InternalFormat SizedInternalFormat",
               "ALPHA LUMINANCE LUMINANCE_ALPHA BGRA8_EXT"),
    "condition": ("ConditionalRenderMode", ""),
}


@cache
def enums():
    return [entry for entry in root().findall("enums/enum")
            if entry.get("name") in in_scope("enum")]


@cache
def features(kind):
    """For each value, under its shortest name, the names that its cases may have."""
    groups, others = (set(text.split()) for text in KINDS[kind])
    values = {entry.get("value") for entry in enums()
              if groups & set(entry.get("group", "").split(",")) or entry.get("name")[3:] in others}
    names = defaultdict(set)
    for entry in enums():
        if entry.get("value") in values:
            names[entry.get("value")].add(entry.get("name"))
    return {min(same, key=lambda name: (len(name), name)): {case_name(kind, name) for name in same}
            for same in names.values()}


def case_name(kind, enum):
    name = re.sub(r"^GL_|_(ARB|EXT|KHR|OES|ARM)$", "", enum).lower()
    return f"beside.{kind}.{name.removeprefix('query_') if kind == 'condition' else name}"


class Features(RegistryTest):
    def test_each_has_a_case_of_its_own_name_or_a_row(self):
        unnamed = {item for kind in KINDS for item, names in features(kind).items()
                   if not any(cases_matching(f"{name}.*") for name in names)}
        self.check_table(unnamed, read_table("beside"))

    def test_the_enums_outside_the_groups_are_in_scope(self):
        others = {f"GL_{name}" for _, names in KINDS.values() for name in names.split()}
        self.assertEqual(others - set(in_scope("enum")), set())

    def test_gl_xml_has_each_kind(self):
        for kind, least in [("enable", 90), ("stage", 6), ("query", 19), ("buffer", 15),
                            ("format", 150), ("condition", 8)]:
            self.assertGreaterEqual(len(features(kind)), least, kind)


if __name__ == "__main__":
    unittest.main()
