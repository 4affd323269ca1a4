package org.gridless.outside;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridless.api.Problem;
import org.gridless.runtime.Description;
import org.gridless.runtime.Gridless;
import org.gridless.spi.Plugin;
import org.gridless.testkit.KindContract;

/**
 * What programs, plugins and problem files rely on, as lines of the form {@code SUBJECT: FACT}. A later version must keep
 * every fact. Those that start with {@code demands} bind the user, so it must add none of them to a released type: an
 * abstract method, a member of an annotation without a default, a record's component, or an enum's constant.
 */
final class LastingApi {
    private static final String DEMANDS = "demands ";

    private LastingApi() {}

    /** The facts of the classes and plugins on the class path. */
    static SortedSet<String> current() throws IOException, ReflectiveOperationException, URISyntaxException {
        SortedSet<String> facts = new TreeSet<>();
        for (Class<?> anchor : List.of(Problem.class, Plugin.class, Gridless.class, KindContract.class)) {
            for (String name : classesBeside(anchor)) {
                Class<?> type = Class.forName(name, false, anchor.getClassLoader());
                if (isVisible(type)) {
                    of(type).forEach(fact -> facts.add(shorten(name + ": " + fact)));
                }
            }
        }
        for (Description part : Gridless.discover().catalog()) {
            if (!part.plugin().equals("ExamplesPlugin")) {
                String subject = (part.type() + " " + part.name() + " " + part.kind()).strip() + ": ";
                facts.add(subject + "exists");
                part.keys().forEach(key -> facts.add(subject + "key " + key.name()));
                part.results().forEach(key -> facts.add(subject + "result " + key.name()));
            }
        }
        return facts;
    }

    /** What would break for a user of a release. */
    static List<String> breaks(Collection<String> released, Set<String> now) {
        Set<String> subjects = released.stream().map(LastingApi::subject).collect(Collectors.toSet());
        Set<String> before = Set.copyOf(released);
        return Stream.concat(
                        released.stream()
                                .filter(fact -> !now.contains(fact) && !fact.contains(": " + DEMANDS))
                                .map(fact -> "lost: " + fact),
                        now.stream()
                                .filter(fact -> fact.contains(": " + DEMANDS) && !before.contains(fact))
                                .filter(fact -> subjects.contains(subject(fact)))
                                .map(fact -> "new: " + fact))
                .toList();
    }

    /** The facts of one type. */
    static List<String> of(Class<?> type) throws IllegalAccessException {
        int modifiers = type.getModifiers();
        boolean open = !Modifier.isFinal(modifiers)
                && !type.isSealed()
                && (type.isInterface()
                        || Stream.of(type.getDeclaredConstructors()).anyMatch(LastingApi::isVisible));
        List<String> facts = new ArrayList<>();
        facts.add((type.isInterface() ? "interface" : "class") + variables(type.getTypeParameters()));
        flag(open, "can be extended", facts);
        flag(Modifier.isPublic(modifiers), "is public", facts);
        flag(!Modifier.isAbstract(modifiers), "is concrete", facts);
        for (Class<?> ancestor : ancestors(type).toList()) {
            Stream.concat(Stream.of(ancestor.getGenericSuperclass()), Stream.of(ancestor.getGenericInterfaces()))
                    .filter(parent -> parent != null && parent != Object.class)
                    .forEach(parent -> facts.add("is a " + parent.getTypeName()));
            for (Method method : ancestor.getDeclaredMethods()) {
                // An interface's static methods are not inherited.
                if (ancestor == type || !(ancestor.isInterface() && Modifier.isStatic(method.getModifiers()))) {
                    method(type, open, method, facts);
                }
            }
            for (Field field : ancestor.getDeclaredFields()) {
                field(field, facts);
            }
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            member(constructor, "new" + parameters(constructor), facts);
        }
        if (type.isRecord()) {
            facts.add(DEMANDS + "the components " + Arrays.toString(type.getRecordComponents()));
        }
        return facts;
    }

    private static void method(Class<?> type, boolean open, Method method, List<String> facts) {
        int modifiers = method.getModifiers();
        if (!isVisible(method) || Set.of("equals", "hashCode", "toString").contains(method.getName())) {
            return;
        }
        String signature = (variables(method.getTypeParameters()) + " "
                        + method.getGenericReturnType().getTypeName() + " " + method.getName() + parameters(method))
                .strip();
        member(method, signature, facts);
        flag(
                open && !Modifier.isFinal(modifiers) && !Modifier.isStatic(modifiers),
                "overridable " + method.getName() + parameters(method),
                facts);
        boolean implemented = ancestors(type)
                .flatMap(ancestor -> Stream.of(ancestor.getDeclaredMethods()))
                .anyMatch(other -> !Modifier.isAbstract(other.getModifiers())
                        && other.getName().equals(method.getName())
                        && Arrays.equals(other.getParameterTypes(), method.getParameterTypes())
                        && method.getDeclaringClass().isAssignableFrom(other.getDeclaringClass()));
        flag(open && !implemented && method.getDefaultValue() == null, DEMANDS + signature, facts);
    }

    /** A compiler copies the value of a constant into the program that uses it. */
    private static void field(Field field, List<String> facts) throws IllegalAccessException {
        boolean constant = Modifier.isPublic(field.getModifiers())
                && Modifier.isStatic(field.getModifiers())
                && (field.getType().isPrimitive() || field.getType() == String.class);
        member(
                field,
                field.getGenericType().getTypeName() + " " + field.getName()
                        + (constant ? " = " + field.get(null) : ""),
                facts);
        flag(field.isEnumConstant(), DEMANDS + "a case for " + field.getName(), facts);
    }

    private static void member(Member member, String signature, List<String> facts) {
        String access = Modifier.isPublic(member.getModifiers()) ? "" : "protected ";
        flag(
                isVisible(member),
                access + (Modifier.isStatic(member.getModifiers()) ? "static " : "") + signature,
                facts);
    }

    private static String parameters(Executable code) {
        return names(code.getGenericParameterTypes(), "(", code.isVarArgs() ? " varargs)" : ")")
                + (code.getExceptionTypes().length == 0 ? "" : names(code.getGenericExceptionTypes(), " throws ", ""));
    }

    private static String variables(TypeVariable<?>[] variables) {
        return Stream.of(variables)
                .map(variable -> "<" + variable.getName() + names(variable.getBounds(), " extends ", ">"))
                .collect(Collectors.joining());
    }

    private static String names(Type[] types, String before, String after) {
        return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(", ", before, after));
    }

    /** A type, and those of this project that it extends. */
    private static Stream<Class<?>> ancestors(Class<?> type) {
        return Stream.concat(
                Stream.of(type),
                Stream.concat(Stream.of(type.getSuperclass()), Stream.of(type.getInterfaces()))
                        .filter(Objects::nonNull)
                        .filter(parent -> parent.getName().startsWith("org.gridless."))
                        .flatMap(LastingApi::ancestors));
    }

    private static void flag(boolean holds, String fact, List<String> facts) {
        if (holds) {
            facts.add(fact);
        }
    }

    private static boolean isVisible(Class<?> type) {
        return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(Member member) {
        return (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0 && !member.isSynthetic();
    }

    private static String subject(String fact) {
        return fact.substring(0, fact.indexOf(": "));
    }

    private static String shorten(String fact) {
        return fact.replaceAll("\\b(org\\.gridless|java\\.lang|java\\.util)\\.", "");
    }

    private static List<String> classesBeside(Class<?> anchor) throws IOException, URISyntaxException {
        Path place = Path.of(
                anchor.getProtectionDomain().getCodeSource().getLocation().toURI());
        try (FileSystem jar = Files.isDirectory(place) ? null : FileSystems.newFileSystem(place)) {
            Path root = jar == null ? place : jar.getPath("/");
            try (Stream<Path> files = Files.walk(root)) {
                return files.map(file -> root.relativize(file).toString().replaceAll("[/\\\\]", "."))
                        .filter(name -> name.startsWith(anchor.getPackageName()) && name.endsWith(".class"))
                        .filter(name -> !name.contains(".internal.") && !name.contains("package-info"))
                        .map(name -> name.substring(0, name.length() - ".class".length()))
                        .toList();
            }
        }
    }
}
