/** Outputs that are whole or absent, and their compression. It uses no other internal package of this module. */
package io.rdbkit.converter.file;
