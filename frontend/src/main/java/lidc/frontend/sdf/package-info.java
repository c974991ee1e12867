/** The reader of SDF3 XML. Uses {@code lidc.ir}; it opens no file but the one that it is given. */
package lidc.frontend.sdf;
