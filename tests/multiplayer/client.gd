extends SceneTree
## The second process. Arguments: the port, and the file in which it keeps what it sees.

const Peer := preload("peer.gd")


func _initialize() -> void:
	var arguments := OS.get_cmdline_user_args()
	await process_frame
	# Nodes and a level of its own, which move Godot's counters on.
	for count in 37:
		root.add_child(Node3D.new())
	var generator := Peer.generator()
	root.add_child(generator)
	generator.generate(99)
	generator.join("127.0.0.1", int(arguments[0]))
	generator.multiplayer.server_disconnected.connect(quit)
	create_timer(200.0).timeout.connect(quit)
	while true:
		await create_timer(0.1).timeout
		FileAccess.open(arguments[1] + ".new", FileAccess.WRITE).store_var(Peer.seen(generator.level))
		DirAccess.rename_absolute(arguments[1] + ".new", arguments[1])
