/* Text and pictures inside a page. */
#ifndef PINTLAB_REPORT_HTML_H
#define PINTLAB_REPORT_HTML_H

#include <stddef.h>
#include <stdio.h>

/* A user's text, for an element or a quoted attribute. */
void pl_html_text(FILE *out, const char *text);
void pl_html_rich(FILE *out, const char *rich);

/* A name and its value in a <dl>, both plain text; nothing for an empty value. */
void pl_html_term(FILE *out, const char *name, const char *value);

void pl_html_base64(FILE *out, const char *bytes, size_t size);

#endif
