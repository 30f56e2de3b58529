extends RefCounted
## What a lock is meant to guard, by a level's list of doors and by its mission.


## The ids of the rooms that can be reached without the doors `shut`, nearest to the start first.
static func rooms_without(level: GeneratedLevel, shut: Array) -> Array:
	var links := []
	for door in level.get_doors():
		if door.id not in shut:
			links.append(door.rooms)
	return _joined([level.get_start_room().id], links)


## The ids of the rooms that tight edges join to the rest of the mission only through `lock`.
static func rooms_behind(level: GeneratedLevel, lock: int) -> Array:
	var mission := level.mission
	var roots := range(mission.get_node_count())
	var links := []
	for edge in mission.get_edges():
		if edge.kind == "tight":
			roots.erase(edge.to)
			if lock not in [edge.from, edge.to]:
				links.append([edge.from, edge.to])
	var before := _joined(roots + [lock, mission.get_root()], links)
	var is_behind := func(room): return room.node >= 0 and room.node not in before
	return level.get_rooms().filter(is_behind).map(func(room): return room.id)


static func _joined(starts: Array, links: Array) -> Array:
	var found := starts.duplicate()
	var index := 0
	while index < found.size():
		for link: Variant in links:
			var side: int = link.find(found[index])
			if side >= 0 and link[1 - side] not in found:
				found.append(link[1 - side])
		index += 1
	return found
