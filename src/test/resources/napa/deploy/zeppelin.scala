// What Zeppelin gives a paragraph: a session, and forms that a user has filled in.
val spark = org.apache.spark.sql.SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate()

object z {
  private val typed = Map("Table" -> "values.csv", "Alpha" -> "0.01", "Method" -> "laws")
  def textbox(name: String, default: String): AnyRef = typed.getOrElse(name, default)
  def select(name: String, options: Seq[(Any, String)]): Any = options.find(_._1 == typed(name)).get._1
  def show(table: org.apache.spark.sql.DataFrame): Unit =
    println("%table " + (table.columns.mkString("\t") +: table.collect().map(_.mkString("\t"))).mkString("\n"))
}
