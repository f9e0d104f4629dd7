/* Rich text in LaTeX, with the fonts and packages that every installation has. */
#ifndef PINTLAB_REPORT_LATEX_TEXT_H
#define PINTLAB_REPORT_LATEX_TEXT_H

#include <stdio.h>

/* A character that pdfLaTeX lacks is written as \pintlabchar{its number}{itself}. */
void pl_latex_text(FILE *out, const char *rich);

#endif
