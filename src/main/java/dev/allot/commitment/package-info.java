/** On/off decisions and spinning reserves, as constraints of a dispatch. */
package dev.allot.commitment;
