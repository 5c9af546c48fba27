<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-stowroute">
    <comment>Stowroute plan</comment>
    <icon name="stowroute"/>
    <glob pattern="*.stow"/>
  </mime-type>
</mime-info>
