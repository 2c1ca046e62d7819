"""Synthetic IFC models, of the rooms that sample_data/drafting.py draws as DXF."""

import math

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import shapely

from sample_data.drafting import DOOR, WALL

STOREY = 3.0


class Model:
    """`floors` are lists of rooms. The first of each is the corridor, and the others that touch it get a door to it."""

    def __init__(self, floors, schema="IFC4", millimetres=False, at=(0, 0), turn=0, lowest=0):
        self.file, self.scale = ifcopenshell.file(schema=schema), 1000 if millimetres else 1
        self.new = self.file.create_entity
        self.axes = self.new("IfcAxis2Placement3D", self._point(0, 0, 0))
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes)
        metre = self.new("IfcSIUnit", None, "LENGTHUNIT", "MILLI" if millimetres else None, "METRE")
        units = self.new("IfcUnitAssignment", [metre])
        self.add("IfcProject", Name="Synthetic", RepresentationContexts=[self.context], UnitsInContext=units)
        east = self.new("IfcDirection", (math.cos(math.radians(turn)), math.sin(math.radians(turn)), 0.0))
        up = self.new("IfcDirection", (0.0, 0.0, 1.0))
        self.place = self.new("IfcLocalPlacement", None, self.new("IfcAxis2Placement3D", self._point(*at, 0), up, east))
        self.up = up
        for number, rooms in enumerate(floors, lowest):
            self._storey(number, rooms)

    def add(self, kind, **attributes):
        return self.new(kind, GlobalId=ifcopenshell.guid.new(), **attributes)

    def solid(self, kind, shape, bottom, height, **attributes):
        outline, *holes = (
            self.new("IfcPolyline", [self._point(*corner) for corner in ring.coords])
            for ring in shapely.get_rings(shapely.orient_polygons(shape))
        )
        profile = self.new(
            "IfcArbitraryProfileDefWithVoids" if holes else "IfcArbitraryClosedProfileDef",
            *("AREA", None, outline, *([holes] if holes else [])),
        )
        base = self.new("IfcAxis2Placement3D", self._point(0, 0, bottom))
        body = self.new("IfcExtrudedAreaSolid", profile, base, self.up, float(height * self.scale))
        shown = self.new("IfcShapeRepresentation", self.context, "Body", "SweptSolid", [body])
        shape = self.new("IfcProductDefinitionShape", None, None, [shown])
        return self.add(kind, ObjectPlacement=self.place, Representation=shape, **attributes)

    def data(self):
        return self.file.to_string().encode()

    def _point(self, *coordinates):
        return self.new("IfcCartesianPoint", [float(value * self.scale) for value in coordinates])

    def _storey(self, number, rooms):
        bottom, spaces = number * STOREY, []
        for room in rooms:
            inside = room.shape.buffer(-WALL / 2, join_style="mitre")
            spaces.append(self.solid("IfcSpace", inside, bottom, 2.7, Name=room.number, LongName=room.label))
            wall = self.solid("IfcWall", room.shape - inside, bottom, STOREY)
            if room is not rooms[0] and (shared := room.shape & rooms[0].shape).length > DOOR:
                self._door(wall, max(shapely.get_parts(shared), key=lambda part: part.length), bottom)
        storey = self.add("IfcBuildingStorey", Name=f"Level {number}", ObjectPlacement=self.place)
        self.add("IfcRelAggregates", RelatingObject=storey, RelatedObjects=spaces)

    def _door(self, wall, side, bottom):
        ends = [side.interpolate(side.length / 2 + offset) for offset in np.array([-DOOR, DOOR]) / 2]
        gap = shapely.LineString(ends).buffer(WALL / 2, cap_style="flat")
        hole = self.solid("IfcOpeningElement", gap, bottom, 2.1)
        door = self.solid("IfcDoor", gap, bottom, 2.1, OverallWidth=DOOR * self.scale)
        self.add("IfcRelVoidsElement", RelatingBuildingElement=wall, RelatedOpeningElement=hole)
        self.add("IfcRelFillsElement", RelatingOpeningElement=hole, RelatedBuildingElement=door)
