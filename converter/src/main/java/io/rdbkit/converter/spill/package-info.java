/** Sorts, groups and finds repeats on disk, among more than fits memory. It uses no other internal package. */
package io.rdbkit.converter.spill;
