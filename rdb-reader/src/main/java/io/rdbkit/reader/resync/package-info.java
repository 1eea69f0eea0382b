/**
 * Finds where records start again after damage. It may use {@code decode}, {@code source} and {@code buffer}.
 *
 * <p>Records have no markers, and almost any bytes read as some key, so everything here weighs evidence. The terms:
 *
 * <dl>
 *   <dt>image
 *   <dd>the input's bytes, readable at any offset.
 *   <dt>hole
 *   <dd>bytes that were overwritten, with zeros or with noise.
 *   <dt>trial
 *   <dd>the result of reading the bytes at some offset as a record.
 *   <dt>framed
 *   <dd>said of a record whose lengths and counts lead to an end. Its inside may still be wrong.
 *   <dt>false record
 *   <dd>bytes that read as a record and are none: part of a hole, or of a value.
 *   <dt>chain
 *   <dd>records that follow each other from one offset. A long one is evidence that they are real.
 *   <dt>familiar
 *   <dd>said of a name or an element that is like those known to be real.
 *   <dt>distinctive
 *   <dd>said of a name that noise would hardly make, whether familiar or not.
 *   <dt>overrun
 *   <dd>a record whose damaged length swallows the real records after it.
 *   <dt>row
 *   <dd>one element of a collection that is stored element by element, such as a hash's field with its value.
 * </dl>
 */
package io.rdbkit.reader.resync;
