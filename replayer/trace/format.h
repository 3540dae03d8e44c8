/* The codes of apitrace's format (its docs/FORMAT.markdown), for the reader and the writer. */
#ifndef REPLAYER_TRACE_FORMAT_H
#define REPLAYER_TRACE_FORMAT_H

enum event { EVENT_ENTER, EVENT_LEAVE };
enum detail {
    DETAIL_END,
    DETAIL_ARGUMENT,
    DETAIL_RESULT,
    DETAIL_THREAD,
    DETAIL_BACKTRACE,
    DETAIL_FLAGS
};
enum { FLAG_FAKE = 1 };

enum tag {
    TAG_NULL,
    TAG_FALSE,
    TAG_TRUE,
    TAG_NEGATIVE,
    TAG_UNSIGNED,
    TAG_FLOAT,
    TAG_DOUBLE,
    TAG_STRING,
    TAG_BLOB,
    TAG_ENUM,
    TAG_BITMASK,
    TAG_ARRAY,
    TAG_STRUCT,
    TAG_ADDRESS,
    TAG_TWO_FORMS,
    TAG_WIDE_STRING,
};

#endif
