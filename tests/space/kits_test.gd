extends "res://tests/test_case.gd"

const Rig := preload("rig.gd")


func test_the_kits_of_the_core_tests_are_the_real_ones():
	# The tests run in a copy of the project, three folders below the repository.
	var folder := ProjectSettings.globalize_path("res://").path_join(
		"../../../rust/core/tests/kits"
	)
	for kit: Array in [["starter", Rig.STARTER], ["block", Rig.BLOCK]]:
		var builder: SpaceBuilder = keep(Rig.generator("isaac", kit[1])).get_node("SpaceBuilder")
		var read: Array = JSON.parse_string(builder._describe_rooms()).map(_by_name)
		var path := folder.path_join(kit[0] + ".json")
		var dumped: Array = JSON.parse_string(FileAccess.get_file_as_string(path)).map(_by_name)
		var remedy := "%s.json is out of date. See docs/reference/starter-kit.md" % kit[0]
		if check_eq(dumped.size(), read.size(), remedy):
			for index in read.size():
				for field: String in read[index]:
					var where := "%s (%s of %s)" % [remedy, field, read[index].name]
					check_eq(dumped[index][field], read[index][field], where)


## The order of tiles and layers makes no difference to a layout, nor does a marker's name.
func _by_name(room: Dictionary) -> Dictionary:
	var tiles := {}
	for tile: Dictionary in room.tiles:
		tiles[[room.layers[tile.layer], tile.cell]] = [tile.item, tile.orientation]
	room.tiles = tiles
	room.erase("layers")
	for marker: Dictionary in room.markers:
		marker.erase("name")
	return room
