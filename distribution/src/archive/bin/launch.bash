# How Gridless is started. The launcher of the archive reads this file, and so does that of a checkout.
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

fail() {
  echo "gridless: $*" >&2
  exit 1
}

command -v "$java" >/dev/null || fail "Java 17 or later is needed, and $java was not found"

# Java encodes file names as the locale says. Under cron and in containers that is ASCII, or a locale that is not
# installed, and no name with an accent could be opened.
case $(locale charmap 2>&1) in
  ANSI_X3.4-1968 | US-ASCII | *[Cc]annot* | *'not found'*)
    unicode=$(locale -a 2>/dev/null | grep -iE '\.utf-?8$' || true)
    unicode=${unicode%%$'\n'*}
    export LC_ALL=${unicode:-C.UTF-8}
    ;;
esac

# A class archive that is stale, or of another JDK, is passed over in silence.
flags=(-Xlog:disable '-Xlog:all=error,cds*=off:stderr' -Xshare:auto -XX:+UseParallelGC -XX:-UsePerfData -XX:MaxRAMPercentage=75
  -Djava.awt.headless=true -Dguice_bytecode_gen_option=DISABLED -Dguice_include_stack_traces=OFF
  -Dsun.reflect.inflationThreshold=1000 -Dpicocli.disable.closures=true '-Dpicocli.converters.excludes=java.(sql|time).*'
  --add-opens=java.base/java.io=ALL-UNNAMED --enable-native-access=ALL-UNNAMED)
[[ ${GRIDLESS_SIMD:-on} == off ]] || flags+=(--add-modules=jdk.incubator.vector)

# A short solve spends more time in the JIT compilers than in its own code. The quick compiler therefore leaves alone what
# runs only at the start, and takes up long loops sooner. The optimizing one, which needs about a tenth of a second for a
# large method, waits for a million turns of its loops; but not for vector code, which is very slow until then.
flags+=(-XX:Tier3InvocationThreshold=1000 -XX:Tier3CompileThreshold=3000 -XX:Tier3BackEdgeThreshold=8000
  -XX:Tier4InvocationThreshold=300000 -XX:Tier4MinInvocationThreshold=100 -XX:Tier4CompileThreshold=1000000
  -XX:Tier4BackEdgeThreshold=2000000
  -XX:CompileCommand=quiet '-XX:CompileCommand=CompileThresholdScaling,org.gridless.simd.*::*,0.02')

# tune FOLDER: archives the classes of the jars there, with all that a rehearsal links, which shortens every start.
tune() {
  local list=$1/classes.$$.list new=$1/classes.$$.jsa status=0
  "$java" "${flags[@]}" -Dgridless.simd=large -Xmn32m -XX:DumpLoadedClassList="$list" -cp "$1/*" org.gridless.cli.Rehearsal &&
    "$java" "${flags[@]}" -Xshare:dump -XX:SharedClassListFile="$list" -XX:SharedArchiveFile="$new" -cp "$1/*" &&
    mv -f "$new" "$1/classes.jsa" || status=$?
  rm -f "$list" "$new"
  return "$status"
}

# launch CLASSPATH ARGUMENT...
launch() {
  local classpath=$1 extra
  shift
  [[ ! -f ${classpath%/*}/classes.jsa ]] || flags+=(-XX:SharedArchiveFile="${classpath%/*}/classes.jsa")
  [[ ! -t 2 ]] || flags+=(-Dgridless.terminal=true)
  if [[ ${GRIDLESS_SIMD:-} != on ]]; then
    # With the plain kernels, a table does not depend on the width of the processor's vectors.
    [[ " $* " == *" sweep "* ]] && flags+=(-Dgridless.simd=off) || flags+=(-Dgridless.simd=large)
  fi
  # A sweep makes short-lived garbage without end, which would otherwise spread over a third of the heap.
  [[ " $* " != *" sweep "* || ${GRIDLESS_JAVA_OPTS:-} == *-Xm* ]] || flags+=(-Xmn64m)
  # Left to itself, the collector doubles the memory of a large solve to save a few percent of its time.
  flags+=(-XX:GCTimeRatio=9)
  read -r -a extra <<<"${GRIDLESS_JAVA_OPTS:-}"

  # No flag turns off the JVM's notice about the Vector API. So its own standard error passes through a filter,
  # and Gridless writes to the real one, as descriptor 3.
  exec 3>&2
  exec "$java" "${flags[@]}" ${extra[@]+"${extra[@]}"} -Dgridless.stderr=3 -cp "$classpath" org.gridless.cli.Main "$@" \
    2> >(grep -v '^WARNING: Using incubator modules' >&3)
}
