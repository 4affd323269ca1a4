@echo off
rem Runs Gridless. GRIDLESS_JAVA_OPTS adds JVM flags.
rem GRIDLESS_SIMD=on selects the vector kernels, of which the JVM then prints a notice.
setlocal DisableDelayedExpansion
set "GRIDLESS_JAVA=java"
if defined JAVA_HOME set "GRIDLESS_JAVA=%JAVA_HOME%\bin\java.exe"
set "GRIDLESS_FLAGS=-XX:+UseParallelGC -XX:-UsePerfData -XX:MaxRAMPercentage=75 -Djava.awt.headless=true"
set "GRIDLESS_FLAGS=%GRIDLESS_FLAGS% -Dguice_bytecode_gen_option=DISABLED --enable-native-access=ALL-UNNAMED"
if "%GRIDLESS_SIMD%"=="on" set "GRIDLESS_FLAGS=%GRIDLESS_FLAGS% --add-modules=jdk.incubator.vector"
"%GRIDLESS_JAVA%" %GRIDLESS_FLAGS% %GRIDLESS_JAVA_OPTS% -cp "%~dp0..\lib\*" org.gridless.cli.Main %*
exit /b %ERRORLEVEL%
