/** The fields of a job, each declared once for reading, writing and the OpenAPI document. */
package dev.allot.document.field;
