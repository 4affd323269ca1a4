package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;

/** The Java reference is the Javadoc of the public API, as one page; {@code -Dupdate=true} writes it again. */
class JavaReferenceTest {
    private static final Path PAGE = Path.of("../docs/java-reference.md");
    private static final String HEAD = """
        # Java reference

        These are the public types of Gridless, with their methods, generated from the Javadoc. Search the page for a name, such as `Pde.Builder`.
        [Java](java.md) explains how to solve a problem, and [Plugins](plugins.md) how to extend Gridless. A record has an accessor for each component, and a builder also has the methods of the type that it extends.
        """;

    @Test
    void theManualHoldsEveryPublicSignature() throws IOException {
        String page = page();

        if (Boolean.getBoolean("update")) {
            Files.writeString(PAGE, page);
        }
        assertThat(page).contains("### Pde.Builder", "`int focus(Patch patch)`");
        assertThat(Files.readString(PAGE).equals(page))
                .as("%s is current; if not, run JavaReferenceTest with -Dupdate=true", PAGE)
                .isTrue();
    }

    private static String page() throws IOException {
        List<Path> sources = new ArrayList<>();
        for (String module : List.of("api", "runtime", "spi", "testkit")) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
                files.filter(file -> file.toString().matches(".*[/\\\\][A-Z]\\w*\\.java"))
                        .filter(file -> !file.toString().contains("internal"))
                        .sorted(Comparator.comparing(Path::getParent).thenComparing(Path::getFileName))
                        .forEach(sources::add);
            }
        }
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StringBuilder out = new StringBuilder(HEAD);
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
            JavacTask task = (JavacTask) compiler.getTask(
                    null, files, null, List.of("-proc:none"), null, files.getJavaFileObjectsFromPaths(sources));
            String heading = "";
            for (CompilationUnitTree unit : task.parse()) {
                String name = "\n## " + unit.getPackageName() + "\n";
                out.append(name.equals(heading) ? "" : name);
                heading = name;
                for (Tree type : unit.getTypeDecls()) {
                    if (type instanceof ClassTree top && isVisible(top.getModifiers(), false)) {
                        type(Trees.instance(task), new TreePath(new TreePath(unit), top), "", out);
                    }
                }
            }
        }
        return out.toString();
    }

    private static void type(Trees trees, TreePath path, String outer, StringBuilder out) {
        ClassTree type = (ClassTree) path.getLeaf();
        boolean open = type.getKind() == Tree.Kind.INTERFACE || type.getKind() == Tree.Kind.ANNOTATION_TYPE;
        out.append("\n### ").append(outer).append(type.getSimpleName()).append("\n\n");
        out.append(("`" + declaration(type) + "` " + doc(trees, path)).strip()).append("\n");
        List<String> members = new ArrayList<>();
        for (Tree member : type.getMembers()) {
            String doc = doc(trees, new TreePath(path, member));
            if (member instanceof MethodTree method
                    && isVisible(method.getModifiers(), open)
                    && !(doc.isEmpty() && method.getModifiers().toString().contains("@Override"))) {
                members.add(("- `" + signature(method, type) + "` " + doc).strip() + "\n");
            } else if (member instanceof VariableTree field && isVisible(field.getModifiers(), open)) {
                members.add(("- `" + field.getName() + "` " + doc).strip() + "\n");
            }
        }
        out.append(members.isEmpty() ? "" : "\n").append(String.join("", members));
        for (Tree member : type.getMembers()) {
            if (member instanceof ClassTree inner && isVisible(inner.getModifiers(), open)) {
                type(trees, new TreePath(path, inner), outer + type.getSimpleName() + ".", out);
            }
        }
    }

    private static boolean isVisible(ModifiersTree modifiers, boolean inInterface) {
        return modifiers.getFlags().contains(Modifier.PUBLIC)
                || modifiers.getFlags().contains(Modifier.PROTECTED)
                || (inInterface && !modifiers.getFlags().contains(Modifier.PRIVATE));
    }

    private static String declaration(ClassTree type) {
        String kind = switch (type.getKind()) {
            case RECORD -> "record ";
            case ENUM -> "enum ";
            case INTERFACE -> "interface ";
            case ANNOTATION_TYPE -> "@interface ";
            default -> "class ";
        };
        Stream<String> components = type.getMembers().stream()
                .filter(member -> member instanceof VariableTree field
                        && !field.getModifiers().getFlags().contains(Modifier.STATIC))
                .map(member -> variable((VariableTree) member));
        return kind
                + type.getSimpleName()
                + listed(type.getTypeParameters(), "<", ">")
                + (type.getKind() == Tree.Kind.RECORD ? components.collect(Collectors.joining(", ", "(", ")")) : "")
                + (type.getExtendsClause() == null ? "" : " extends " + type.getExtendsClause())
                + listed(type.getImplementsClause(), kind.equals("interface ") ? " extends " : " implements ", "");
    }

    private static String signature(MethodTree method, ClassTree type) {
        String modifiers = Stream.of(Modifier.STATIC, Modifier.DEFAULT, Modifier.ABSTRACT)
                .filter(method.getModifiers().getFlags()::contains)
                .map(modifier -> modifier + " ")
                .collect(Collectors.joining());
        return modifiers
                + listed(method.getTypeParameters(), "<", "> ")
                + (method.getReturnType() == null
                        ? "new " + type.getSimpleName()
                        : method.getReturnType() + " " + method.getName())
                + method.getParameters().stream()
                        .map(JavaReferenceTest::variable)
                        .collect(Collectors.joining(", ", "(", ")"));
    }

    private static String variable(VariableTree variable) {
        String type = variable.getType().toString().replaceAll("\\s+", " ");
        return (variable.toString().contains("...") ? type.replaceFirst("\\[]$", "...") : type) + " "
                + variable.getName();
    }

    private static String listed(List<? extends Tree> trees, String before, String after) {
        return trees.isEmpty()
                ? ""
                : trees.stream().map(Tree::toString).collect(Collectors.joining(", ", before, after));
    }

    /** A comment as one line of Markdown. */
    private static String doc(Trees trees, TreePath path) {
        return Objects.requireNonNullElse(trees.getDocComment(path), "")
                .replaceAll("\\s+", " ")
                .replaceAll("<pre>\\{@code (.*?) ?}</pre>|<pre> ?(.*?) ?</pre>", "`$1$2`")
                .replaceAll("\\{@linkplain \\S+ ([^}]*)}", "$1")
                .replaceAll("\\{@(?:code|link|linkplain) #?((?:[^{}]|\\{[^{}]*})*)}", "`$1`")
                .replaceAll("@param <?(\\w+)>?", "Parameter `$1`:")
                .replaceAll("@throws (\\w+)", "Throws `$1`")
                .replace("@return", "Returns")
                .replace("@see", "See")
                .replace("&#64;", "@")
                .replaceAll("</?(p|ul|ol|li)>", "")
                .strip();
    }
}
