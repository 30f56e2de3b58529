@tool
## What can be seen of a level, so that two sets of nodes can be compared whatever their names.


static func of(root: Node) -> Dictionary:
	var cells := []
	var things := []
	for node in root.find_children("*", "", true, false):
		if node is GridMap:
			for cell in node.get_used_cells():
				var item = node.mesh_library.get_item_name(node.get_cell_item(cell))
				var place = node.to_global(node.map_to_local(cell)).snappedf(0.01)
				cells.append(_text([place, item, node.get_cell_item_orientation(cell)]))
		elif node is TileMapLayer:
			for cell in node.get_used_cells():
				var place = node.to_global(node.map_to_local(cell)).round()
				cells.append(_text([place, node.get_cell_atlas_coords(cell)]))
		elif _is_thing(node):
			things.append(_text([node.get_class(), node.global_position.snappedf(0.01)]))
	cells.sort()
	things.sort()
	return {
		"cells": cells.size(),
		"things": things.size(),
		"digest": "\n".join(cells + things).md5_text(),
	}


static func _is_thing(node: Node) -> bool:
	var types := ["MeshInstance3D", "Light3D", "CollisionShape3D", "Sprite2D", "CollisionShape2D"]
	return types.any(node.is_class)


static func _text(values: Array) -> String:
	return str(values).replace("-0.0,", "0.0,").replace("-0.0)", "0.0)")
