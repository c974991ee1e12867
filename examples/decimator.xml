<?xml version="1.0" encoding="UTF-8"?>
<!-- A 3:2 rate converter between a source and a block-wise sink, in SDF3's format. -->
<sdf3 type="sdf" version="1.0">
  <applicationGraph name="decimator">
    <sdf name="decimator" type="Decimator">
      <actor name="source" type="a">
        <port name="out" type="out" rate="1"/>
        <port name="again" type="in" rate="1"/>
        <port name="done" type="out" rate="1"/>
      </actor>
      <actor name="filter" type="a">
        <port name="in" type="in" rate="3"/>
        <port name="out" type="out" rate="2"/>
        <port name="again" type="in" rate="1"/>
        <port name="done" type="out" rate="1"/>
      </actor>
      <actor name="sink" type="a">
        <port name="in" type="in" rate="4"/>
      </actor>
      <channel name="samples" srcActor="source" srcPort="out" dstActor="filter" dstPort="in"/>
      <channel name="filtered" srcActor="filter" srcPort="out" dstActor="sink" dstPort="in"/>
      <channel name="clock" srcActor="source" srcPort="done" dstActor="source" dstPort="again" initialTokens="1"/>
      <channel name="state" srcActor="filter" srcPort="done" dstActor="filter" dstPort="again" initialTokens="1"/>
    </sdf>
    <sdfProperties>
      <actorProperties actor="source">
        <processor type="fpga" default="true"><executionTime time="1"/></processor>
      </actorProperties>
      <actorProperties actor="filter">
        <processor type="cpu" default="true"><executionTime time="40"/></processor>
        <processor type="fpga" default="true"><executionTime time="4"/></processor>
      </actorProperties>
      <actorProperties actor="sink">
        <processor type="fpga" default="true"><executionTime time="3"/></processor>
      </actorProperties>
    </sdfProperties>
  </applicationGraph>
</sdf3>
