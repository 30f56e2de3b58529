extends RefCounted
## Writes a kit as a JSON list of the core crate's `RoomSpec`, for tests that run without Godot.

const RoomScene := preload("room_scene.gd")


static func write(path: String, rooms: Dictionary[String, RoomScene]) -> void:
	var lines := PackedStringArray()
	for title in rooms:
		lines.append(JSON.stringify(_spec(title, rooms[title]), "", false))
	RoomScene.write(path, "[\n%s\n]\n" % ",\n".join(lines))


static func _spec(title: String, room: RoomScene) -> Dictionary:
	var items: Array[Dictionary] = []
	for id in room.library.get_item_list():
		var item := room.library.get_item_name(id)
		items.append({"name": item, "role": item.get_slice("_", 0), "side": "north"})
	var tiles: Array[Dictionary] = []
	for layer in room.layers.size():
		var cells: Dictionary = room.layers.values()[layer]
		for cell: Vector3i in cells:
			var tile := {"layer": layer, "cell": _list(cell), "item": cells[cell] & 0xFFFF}
			tiles.append(tile.merged({"orientation": cells[cell] >> 16}))
	return {
		"name": title,
		"symbols": Array(str(room.settings.get("symbols", "")).split(" ", false)),
		"role": ["room", "corridor", "filler", "cap"][room.settings.get("role", 0)],
		"weight": room.settings.get("weight", 1.0),
		"max_count": room.settings.get("max_count", 0),
		"min_count": 0,
		"is_fixed": false,
		"themes": [],
		"leads_outside": 0,
		"tags": Array(str(room.settings.get("tags", "")).split(" ", false)),
		"has_encounter": room.settings.has("profile"),
		"cell_size": _list(room.grid.cell_size),
		"layers": room.layers.keys(),
		"items": items,
		"tiles": tiles,
		"markers": room.markers.map(_marker),
	}


static func _marker(marker: Dictionary) -> Dictionary:
	return {
		"name": marker.name,
		"cell": _list(marker.cell),
		"side": RoomScene.SIDES[marker.side].to_lower(),
		"is_entrance": marker.get("is_entrance", false),
		"kind": "",
		"size": _list(marker.get("size", Vector3i.ONE)),
		"seal_item": marker.get("seal_item", ""),
	}


static func _list(vector: Variant) -> Array:
	return [vector.x, vector.y, vector.z]
