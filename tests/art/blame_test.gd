extends "../judge/judge_case.gd"
## An error names the solid that is at fault, and not only a doorway near it.

const Box := preload("box.gd")
const Workshop := preload("../space/workshop.gd")


func test_a_stray_far_from_its_room():
	var room := Box.room()
	Box.box(room, "Barrel", Vector3.ONE, Vector3(2, -2000, 2))
	Box.box(room, "Table", Vector3.ONE, Vector3(2, 0.5, 2))
	_says([room], ['node "Barrel"', "stray"])
	room = Workshop.new().room()
	room.get_node("Sides").set_cell_item(Vector3i(-900, 0, 1), Workshop.WALL)
	room.get_node("Sides").set_cell_item(Vector3i(-100, 0, 1), Workshop.WALL)
	_says([room], ['(-900, 0, 1) of GridMap "Sides"'])


func test_a_stray_where_the_next_room_would_stand():
	var room := Box.room()
	Box.box(room, "Cart", Vector3(2, 2, 2), Vector3(2, 1, -8))
	_says([Box.room(), room], ["rooms[1]", 'node "Cart"', "(2, 1, -8)", "5.0 m", 'marker "North"'])


func test_a_prop_that_blocks_the_way():
	var room := Box.room()
	Box.box(room, "Stool", Vector3(0.5, 1, 0.5), Vector3(2, 0.5, -3))
	Box.box(room, "Shelf", Vector3(7.5, 3, 0.5), Vector3(0, 1.5, -2))
	_says([room], ['node "Shelf" is in the way', "no walk leads"])


func test_a_prop_that_only_a_smaller_agent_passes():
	var room: RoomVolume = keep(Box.room())
	Box.box(room, "Shelf", Vector3(6.8, 3, 0.5), Vector3(0.35, 1.5, -2))
	var message: String = room._inspect().messages[0]
	check('node "Shelf" is in the way' in message and "agent_radius" in message, message)


func test_a_heap_that_leads_over_the_walls():
	var ruin := Box.room()
	ruin.get_node("Shell/Inside").size.y += 2
	ruin.get_node("Shell/Inside").position.y += 1
	# Its top is as high as the walls. They are thick, so that the agent can walk along them.
	ruin.get_node("Shell/Inside").size -= Vector3(1, 0, 1)
	for cut: CSGBox3D in ruin.get_node("Shell").find_children("Cut*", "", false, false):
		cut.size.z = 2
	for step in 15:
		var height := 3.75 - 0.25 * step
		var at := Vector3(3.05 - 0.4 * step, height / 2, -1.6)
		Box.box(ruin, "Heap", Vector3(0.4, height, 1), at)
	var faults := _says([Box.room(), ruin], ["rooms[1]", 'walking up node "Heap'])
	check_eq(faults.size(), 1, "one cause gives one error")


func test_a_corridor_of_blocks_with_no_floor_under_its_painted_doorways():
	var workshop := Workshop.new()
	workshop.floor_top = -workshop.cell_size.y / 2
	workshop.library = workshop.make_library()
	var rooms := [workshop.room(5, 1), workshop.room(3, 1)]
	for room: RoomVolume in rooms:
		for cell: Vector3i in room.get_node("Walls").get_used_cells():
			room.get_node("Floor").set_cell_item(cell, GridMap.INVALID_CELL_ITEM)
	rooms[0].symbols = ["entrance", "normal", "key", "lock", "goal"]
	rooms[1].get_node("West").free()
	rooms[1].get_node("East").free()
	rooms[1].symbols = []
	rooms[1].role = RoomVolume.ROLE_CORRIDOR
	var generator := generator_of(rooms.map(Rig.pack))
	generator.get_node("SpaceBuilder").corridor_chance = 1
	var level := generator.generate(1)
	if check(level != null, generator.last_error):
		check(level.get_rooms().size() > 6, "the level has corridors")
		check_eq(await Judge.new().faults(generator), [])


## Checks that the first complaint about the rooms holds all the words.
func _says(rooms: Array, words: Array) -> PackedStringArray:
	var builder := generator_of(rooms.map(Rig.pack)).get_node("SpaceBuilder")
	var faults: PackedStringArray = builder.validate()
	for word: String in words:
		check(faults and word in faults[0], "%s should be in %s" % [word, faults])
	return faults
