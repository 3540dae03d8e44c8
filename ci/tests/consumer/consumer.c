#include <stdio.h>
#include <stencilref.h>

int main(void)
{
    struct sref_face face = sref_face_initial();
    face.ops[SREF_DPPASS] = SREF_INCR;
    uint8_t stencil[3] = {0, 14, 15};
    sref_span8(4, &face, 3, stencil, NULL, NULL);
    printf("%d %d %d\n", stencil[0], stencil[1], stencil[2]);
    return 0;
}
