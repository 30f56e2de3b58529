extends "res://tests/test_case.gd"
## Two peers in this process, on loopback, which load their rooms at different times.

const Rig := preload("../space/rig.gd")
const Stream := preload("../stream/rig.gd")

var _sides := []


func test_a_synchronizer_reaches_a_peer_that_loads_its_room_late():
	await _follow(true)


func test_it_does_so_from_a_server_that_streams_nothing():
	# The server tells of all its nodes as the client connects, before it knows what that has.
	expect_error("Node not found")
	expect_error("is null")
	await _follow(false)


func _follow(server_streams: bool) -> void:
	var goal := Node3D.new()
	goal.add_child(MultiplayerSynchronizer.new(), true)
	goal.get_child(0).replication_config = SceneReplicationConfig.new()
	goal.get_child(0).replication_config.add_property(".:scale")
	var scenes := {"goal": Rig.pack(goal)}
	var peers := [ENetMultiplayerPeer.new(), ENetMultiplayerPeer.new()]
	peers[0].set_bind_ip("127.0.0.1")
	peers[0].create_server(0)
	peers[1].create_client("127.0.0.1", peers[0].host.get_local_port())
	for peer in peers:
		var side: Node = keep(Node3D.new())
		get_tree().set_multiplayer(SceneMultiplayer.new(), side.get_path())
		side.multiplayer.multiplayer_peer = peer
		_sides.append(Stream.generator(side, Rig.scalable(50)))
		_sides[-1].name = "Generator"
		_sides[-1].get_node("RoomEvolver").spawn_scenes = scenes
	if not server_streams:
		_sides[0].get_node("RoomStreamer").free()
	var spawns := _sides.map(func(it): return it.generate(1).get_spawns("goal")[0])
	await _until(func(): return _sides[1].multiplayer.get_peers().size() == 1)
	await _until(func(): return false, 0.3)
	for side in 2:
		_sides[side].player.position = spawns[side].transform.origin
		await _until(func(): return spawns[side].instance != null)
		await _until(func(): return false, 0.2)
	spawns[0].instance.scale = Vector3.ONE * 2
	check(await _until(func(): return spawns[1].instance.scale.x > 1.9), "the client follows")
	for side in _sides:
		var path: NodePath = side.get_parent().get_path()
		side.free()
		get_tree().set_multiplayer(null, path)


func _until(is_done: Callable, seconds := 20.0) -> bool:
	var end := Time.get_ticks_msec() + seconds * 1000.0
	while not is_done.call() and Time.get_ticks_msec() < end:
		OS.delay_msec(5)
		await get_tree().process_frame
	return is_done.call()
