"""An IFC model -> floors. Needs ifcopenshell, which a few systems lack."""
