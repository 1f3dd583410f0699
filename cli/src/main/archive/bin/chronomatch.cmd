@echo off
rem Starts Chronomatch. Honours JAVA_HOME and JAVA_OPTS.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:+UseSerialGC -XX:MaxRAMPercentage=70 %JAVA_OPTS% -jar "%~dp0..\chronomatch.jar" %*
exit /b %ERRORLEVEL%
