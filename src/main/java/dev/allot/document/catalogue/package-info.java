/** The parameters and cost types of a job, declared once for the reader, the OpenAPI document and the console. */
package dev.allot.document.catalogue;
