/* Classifies a function of a trace: how it is replayed, and what it means for stencil. */
#ifndef REPLAYER_FUNCTIONS_DISPATCH_H
#define REPLAYER_FUNCTIONS_DISPATCH_H

#include "functions/dependency.h"
#include "functions/functions.h"
#include "functions/handlers.h"
#include "trace/call.h"

enum call_flag {
    /* These follow from the function. */
    CALL_DRAW = 1 << 0,       /* vertices: gl*Draw*, glRect, glEvalMesh; not glEnd */
    CALL_BEGIN = 1 << 1,      /* glBegin */
    CALL_END = 1 << 2,        /* glEnd */
    CALL_LIST = 1 << 3,       /* glCallList, glCallLists */
    CALL_CLEAR = 1 << 4,      /* glClear, glClearBuffer*, glClearNamedFramebuffer* */
    CALL_BLIT = 1 << 5,       /* glBlitFramebuffer, glBlitNamedFramebuffer */
    CALL_PIXELS = 1 << 6,     /* glDrawPixels, glCopyPixels, glBitmap, glDrawTex */
    CALL_UPLOAD = 1 << 7,     /* writes to a texture or renderbuffer by name, or stencils a path */
    CALL_STORAGE = 1 << 8,    /* may replace the storage of an image or a window */
    CALL_INVALIDATE = 1 << 9, /* we zero the stencil that it invalidates */
    CALL_SWAP = 1 << 10,
    CALL_BIND_FRAMEBUFFER = 1 << 11,
    CALL_RENDERS = CALL_DRAW | CALL_END | CALL_LIST | CALL_CLEAR | CALL_BLIT | CALL_PIXELS,
    /* These follow from the state in which it is called. */
    /* By the tracked state, it can change the stencil of the framebuffer that is bound or named. */
    CALL_CAN_CHANGE_STENCIL = 1 << 16,
    CALL_COMPILED = 1 << 17, /* a list is open in GL_COMPILE mode, so the call may not execute */
    CALL_REFUSED = 1 << 18,  /* it does not reach the driver; a `before` hook may not see this */
    CALL_FILLS_STENCIL = 1 << 19, /* an upload has written a stencil image; set for `after` only */
    CALL_REPEATED = 1 << 20,      /* the observer is having it executed again */
    CALL_FAILED = 1 << 21, /* the application's very next call is a glGetError that says so */
    CALL_READS_UNDEFINED = 1 << 22, /* for `after`: it may use data whose upload was left out */
};

/* What a call means for stencil. Unless noted, a step's arguments are those of the GL call. */
enum step_kind {
    STEP_NONE,
    STEP_FUNC,
    STEP_FUNC_SEPARATE,
    STEP_FUNC_SEPARATE_ATI,
    STEP_OP,
    STEP_OP_SEPARATE,
    STEP_MASK,
    STEP_MASK_SEPARATE,
    STEP_ACTIVE_FACE,
    STEP_CLEAR_VALUE,
    STEP_ENABLE,
    STEP_DISABLE,
    STEP_PUSH_ATTRIB,
    STEP_POP_ATTRIB,
    STEP_BEGIN,
    STEP_END,
    STEP_DRAW,  /* fragments that go through the stencil test; argument 0 counts further draws */
    STEP_WRITE, /* a clear, blit or pixel rectangle; argument 0 says whether it is of stencil */
    STEP_NEW_LIST,
    STEP_END_LIST,
    STEP_DELETE_LISTS,
    STEP_LIST_BASE,
    STEP_CALL_LIST,
    STEP_CALL_OFFSET, /* one item of glCallLists */
};

enum action {
    ACTION_INVOKE,    /* the arguments are decoded, for the handler or straight for the driver */
    ACTION_HINT,      /* likewise, but nothing is lost if the target lacks the function */
    ACTION_UNDECODED, /* the handler reads the trace's arguments; it needs only a context */
    ACTION_WINDOW_SYSTEM, /* likewise, with or without a context */
    ACTION_SKIP,          /* it changes nothing that is drawn */
    ACTION_REFUSE,
    ACTION_OTHER_API, /* of another graphics API */
};

/* These follow from the name alone, so a function that is not known can have them too. */
enum function_trait {
    TRAIT_VALID_IN_BEGIN_END = 1 << 0,
    TRAIT_VERTEX = 1 << 1,
    TRAIT_RECTANGLE = 1 << 2,
    TRAIT_ENABLES_ATTRIBUTE = 1 << 3, /* a generic one, rather than a fixed-function array */
    TRAIT_COPIES = 1 << 4,
    TRAIT_STENCILS_PATH = 1 << 5,
    TRAIT_GETS_QUERY = 1 << 6,
    TRAIT_USES_QUERY = 1 << 7, /* a query's result may affect what is drawn */
    TRAIT_BINDS_BUFFER = 1 << 8,
    TRAIT_STENCIL = 1 << 9,
    TRAIT_CREATES_CONTEXT = 1 << 10,
    TRAIT_CONTEXT_ATTRIBUTES = 1 << 11, /* it takes the list of ARB_create_context */
    TRAIT_BEGINS = 1 << 12,
    TRAIT_DISPATCHES = 1 << 13,
    TRAIT_BARRIER = 1 << 14,
    TRAIT_FILLS = 1 << 15, /* it gives contents to storage that an earlier call has made */
};

/* What it takes to undo a call in a display list. */
enum list_effect {
    LIST_UNSAFE,     /* it cannot be undone */
    LIST_ATTRIBUTES, /* glPopAttrib */
    LIST_ENABLE,     /* likewise; it is glEnable or glDisable */
    LIST_MATRIX,     /* it changes the current matrix */
    LIST_PUSH,
    LIST_POP,
};

/* What may be wrong if a call is left out. Each can lead on to the next, up to REACH_FRAGMENTS. */
enum reach {
    REACH_NOTHING,
    REACH_COLOUR,    /* colour buffers */
    REACH_SHADING,   /* textures, and the colours that fragments get */
    REACH_FRAGMENTS, /* which fragments a draw makes, and depth */
    REACH_WRITES,    /* any later write to stencil: its state, its area or its framebuffer */
    REACH_STENCIL,   /* the call itself writes stencil, or may for all that we know */
    REACH_COUNT
};

/* What a call can reveal about a window's size or config, other than by rendering to it. */
enum evidence {
    EVIDENCE_NONE,
    EVIDENCE_VIEWPORT,
    EVIDENCE_SCISSOR,
    EVIDENCE_ENABLE,
    EVIDENCE_DISABLE,
    EVIDENCE_DELETE_FRAMEBUFFERS,
    EVIDENCE_READ, /* of a rectangle, into memory */
    EVIDENCE_COPY, /* of a rectangle, into a texture or the framebuffer */
    EVIDENCE_GET,
    EVIDENCE_GET_ATTACHMENT,
    EVIDENCE_GET_ERROR,
    EVIDENCE_ACCUMULATION,
    EVIDENCE_QUERY_DRAWABLE,
};

/* How a window system's function reports success. A call that failed is not replayed. */
enum success { SUCCESS_ALWAYS, SUCCESS_IF_NONZERO, SUCCESS_IF_ZERO };

/* Worked out once for each signature, from the tables in rules.c. */
struct dispatch {
    int function;                    /* enum sp_gl_function, or -1 */
    const struct gl_function *facts; /* or NULL */
    enum action action;
    enum handler handler;
    unsigned argument; /* for a shared handler: the index of the argument to work on */
    enum success success;
    unsigned flags, traits;
    enum step_kind step;
    enum evidence evidence;
    enum reach reach; /* as far as its name tells */
    enum list_effect list_effect;
    GLbitfield attribute_groups; /* for glPushAttrib, to save what it changes */
    struct dependency dependency;
    const char *reason;        /* why it is not replayed */
    const char *window_system; /* "GLX" or the like, if its name has "Current" in it */
    /* Applications use it up to the limits of their own driver, so an error here is only a note. */
    bool tolerant;
};

/* A row of one of those tables, each of which ends with a row that has no names. */
struct rule {
    const char *names; /* patterns for fnmatch(), separated by spaces */
    struct dispatch is;
};

extern const struct rule gl_rules[], other_rules[], evidence_rules[], reach_rules[], list_rules[],
    trait_rules[], dependency_rules[];

/* The result is static, or in the arena. */
const struct dispatch *dispatch_resolve(const struct signature *signature, struct arena *arena);

/* The same, cached in the `user` of the call's signature. */
static inline const struct dispatch *dispatch_of(const struct trace_call *call, struct arena *arena)
{
    if (!call->signature->user)
        call->signature->user = dispatch_resolve(call->signature, arena);
    return call->signature->user;
}

#endif
