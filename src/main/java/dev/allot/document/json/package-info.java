/** Jobs as JSON. */
package dev.allot.document.json;
