<?xml version="1.0" encoding="UTF-8"?>
<!-- A slow path and a bypass that meet again, with two samples in flight. -->
<sdf3 type="sdf" version="1.0">
  <applicationGraph name="bypass">
    <sdf name="bypass" type="Bypass">
      <actor name="split" type="a">
        <port name="in" type="out" rate="1"/>
        <port name="bypass" type="out" rate="1"/>
        <port name="credit" type="in" rate="1"/>
      </actor>
      <actor name="scale" type="a">
        <port name="in" type="in" rate="1"/>
        <port name="scaled" type="out" rate="1"/>
      </actor>
      <actor name="mix" type="a">
        <port name="scaled" type="in" rate="1"/>
        <port name="bypass" type="in" rate="1"/>
        <port name="credit" type="out" rate="1"/>
      </actor>
      <channel name="in" srcActor="split" srcPort="in" dstActor="scale" dstPort="in"/>
      <channel name="scaled" srcActor="scale" srcPort="scaled" dstActor="mix" dstPort="scaled"/>
      <channel name="bypass" srcActor="split" srcPort="bypass" dstActor="mix" dstPort="bypass"/>
      <channel name="credit" srcActor="mix" srcPort="credit" dstActor="split" dstPort="credit" initialTokens="2"/>
    </sdf>
    <sdfProperties>
      <actorProperties actor="split">
        <processor type="fpga" default="true"><executionTime time="1"/></processor>
      </actorProperties>
      <actorProperties actor="scale">
        <processor type="fpga" default="true"><executionTime time="2"/></processor>
      </actorProperties>
      <actorProperties actor="mix">
        <processor type="fpga" default="true"><executionTime time="1"/></processor>
      </actorProperties>
    </sdfProperties>
  </applicationGraph>
</sdf3>
