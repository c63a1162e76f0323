/** A job as a document: its JSON, its fields, its changes in a redispatch, and its result. */
package dev.allot.document;
