; The Windows installer, for Inno Setup 6. build.py compiles it where ISCC is installed.
[Setup]
AppId=Stowroute
AppName=Stowroute
AppVersion={#Version}
DefaultDirName={autopf}\Stowroute
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
UninstallDisplayIcon={app}\stowroutew.exe
SourceDir=..\..
OutputDir=dist
OutputBaseFilename=stowroute-{#Version}-setup
SolidCompression=yes

[InstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\stowroute\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Stowroute"; Filename: "{app}\stowroutew.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.stow"; ValueType: string; ValueData: "Stowroute.Plan"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\Stowroute.Plan"; ValueType: string; ValueData: "Stowroute plan"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Stowroute.Plan\DefaultIcon"; ValueType: string; ValueData: "{app}\stowroutew.exe,0"
Root: HKA; Subkey: "Software\Classes\Stowroute.Plan\shell\open\command"; ValueType: string; ValueData: """{app}\stowroutew.exe"" ""%1"""

[Run]
Filename: "{app}\stowroutew.exe"; Description: "Start Stowroute"; Flags: nowait postinstall skipifsilent
