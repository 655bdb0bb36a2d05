<?xml version="1.0" encoding="UTF-8"?>
<!-- A template: the package command fills each pair of double braces from the settings. -->
<widget xmlns="http://www.w3.org/ns/widgets" xmlns:tizen="http://tizen.org/ns/widgets" id="{{widgetId}}" version="{{version}}" viewmodes="maximized">
  <tizen:application id="{{applicationId}}" package="{{packageId}}" required_version="4.0"/>
  <name>{{name}}</name>
  <icon src="icon.png"/>
  <content src="index.html"/>
  <!-- A deep link reaches the running app as an event, and does not reload it. -->
  <tizen:app-control>
    <tizen:src name="index.html" reload="disable"/>
    <tizen:operation name="http://samsung.com/appcontrol/operation/eden_resume"/>
  </tizen:app-control>
  <!-- Lets Voice Guide read the app. -->
  <tizen:metadata key="http://samsung.com/tv/metadata/use.voiceguide" value="true"/>
  <tizen:profile name="tv-samsung"/>
  <feature name="http://tizen.org/feature/screen.size.normal.1080.1920"/>
  <tizen:setting screen-orientation="landscape" context-menu="disable" background-support="disable" hwkey-event="enable"/>
  {{permissions}}
</widget>
