"""An IFC model -> floors. Needs ifcopenshell, the extra [ifc]."""
