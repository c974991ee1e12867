package lidc.frontend.tree;

import java.util.List;

/**
 * A checked translation unit.
 *
 * @param file the main file's name, as locations spell it
 * @param entities its functions and static objects, in the order of their first declarations
 */
public record TranslationUnit(String file, List<Entity> entities) {}
